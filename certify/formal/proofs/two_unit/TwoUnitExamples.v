(* UniformStatement.v is not empty. With valuations uniform on [0, 44] and 44 arrivals in a mean
   service time, the best policy sells at the rates 8 and 6, and earns 64. Some price brings its
   geometric mean rate, and no fixed price earns 99.9% of 64. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement UniformStatement TwoUnitRegion TwoUnitEnds TwoUnitGuarantee.
Open Scope R_scope.

Definition example_demand : R -> R := uniform_demand 44 0 44.
Definition example_prices (i : nat) : R := match i with O => 36 | _ => 38 end.

Lemma example_rate p : 0 <= p <= 44 -> example_demand p = 44 - p.
Proof. intros H. unfold example_demand, uniform_demand. rewrite Rmax_right, Rmin_right; lra. Qed.

Lemma example_revenue : revenue 2 example_demand example_prices = 64.
Proof. rewrite two_unit_revenue. cbn. rewrite !example_rate by lra. field. Qed.

Theorem example_is_best : best_policy 2 example_demand example_prices.
Proof.
  split; [intros []; cbn; lra |]. intros p _. rewrite example_revenue.
  eapply Rle_trans; [apply revenue_at_most; lra |].
  destruct (demand_facts 44 0 44 ltac:(lra) ltac:(lra) (p 0%nat)) as [Hx _].
  destruct (demand_facts 44 0 44 ltac:(lra) ltac:(lra) (p 1%nat)) as [Hy _].
  set (x := uniform_demand _ _ _ (p 0%nat)) in *. set (y := uniform_demand _ _ _ (p 1%nat)) in *.
  replace ((44 - 0) / 44) with 1 by field. replace (44 / 1) with 44 by field.
  destruct (surplus_sign 44 64 x y) as (total & Htotal & E); [lra | lra |].
  replace (surplus 44 64 x y) with (- (x - 8) ^ 2 - x * (y - 6) ^ 2) in E by (unfold surplus; field).
  pose proof (pow2_ge_0 (x - 8)). pose proof (Rmult_le_pos _ _ (proj1 Hx) (pow2_ge_0 (y - 6))).
  apply Rmult_le_reg_r with total; lra.
Qed.

Theorem example_has_geometric_price : exists q, 0 <= q <= 44 /\
  example_demand q = geometric_mean 2 (fun i => example_demand (example_prices i)).
Proof.
  pose proof (mean_rate_between 8 6 ltac:(lra)). exists (44 - mean_rate 8 6). split; [lra |].
  rewrite two_unit_mean; cbn; rewrite !example_rate by lra; [| lra | lra].
  replace (44 - 36) with 8 by ring. replace (44 - 38) with 6 by ring. ring.
Qed.

Theorem too_high_a_share_fails : ~ two_unit_guarantee (999 / 1000) 0.
Proof.
  intros H. destruct example_has_geometric_price as (q & Hq & Hmean).
  specialize (H 44 44 _ q ltac:(lra) ltac:(lra) example_is_best Hq Hmean). fold example_demand in H.
  rewrite example_revenue, two_unit_revenue, example_rate in H by exact Hq.
  set (total := 1 + _ + _) in H. assert (0 < total) by (unfold total; nra).
  apply (Rmult_le_compat_r total) in H; [| lra]. field_simplify in H; [| lra]. unfold total in H.
  assert (0 <= (q - 377 / 10) ^ 2 * (45568 / 1000 - q)) by (apply Rmult_le_pos; [apply pow2_ge_0 | lra]). lra.
Qed.
