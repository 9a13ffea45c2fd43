(* A sweep proves its line (b, g): under every steady policy, the average of v * (b - ln v) is at most g,
   where v is the rate of sales per unit of capacity. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import DynamicStatement Convexity Survivors Steady Clock ValueFunction SweepConditions.
Open Scope R_scope.

(* No rate of sales gains more than phi. *)
Lemma phi_bounds C rho kappa difference v : 0 < rho -> 0 <= v ->
  kappa * v - rho * (v * ln v) + INR C * v * difference <= phi C rho kappa difference.
Proof.
  intros Hrho Hv. eapply Rle_trans; [| apply Rmult_le_compat_l; [lra | apply (psi_bounds v _ Hv)]].
  right. field. lra.
Qed.

Lemma swept_positive C full span rhos kappas etas W :
  swept C full span rhos kappas etas W -> 0 <= rhos /\ (0 < span -> 0 < rhos).
Proof. induction 1; [lra | nra]. Qed.

Section Line.
Context {system : System}.
Hypothesis some_units : 0 < INR units.

Definition unit_rate (m : moment) : R := sale_rate m / INR units.
Definition entropy (m : moment) : R := unit_rate m * ln (unit_rate m).

(* 1 if every unit is busy, and 0 if not. *)
Definition is_full (m : moment) : R := if (length (state m) <? units)%nat then 0 else 1.

(* The three quantities that do not change along the clock, with their weights. *)
Definition weighted (rho kappa eta : R) (m : moment) : R :=
  kappa * unit_rate m + - rho * entropy m + eta * is_full m.

Lemma average_weighted rho kappa eta :
  average (weighted rho kappa eta)
    = kappa * average unit_rate - rho * average entropy + eta * average is_full.
Proof. unfold weighted. rewrite !average_plus, !average_scale. ring. Qed.

Lemma unit_rate_nonneg m : In m moments -> 0 <= unit_rate m.
Proof. intros Hm. apply Rle_mult_inv_pos; [now apply sale_rate_nonneg | exact some_units]. Qed.

(* The sweep's slope pays for the weighted reward, and for the value that sales add. While the system is full
   nothing is sold, and eta is enough. Otherwise the count is below C, and phi is enough at both ends of the
   step, and so between them. *)
Lemma step_slope_suffices h rho kappa eta W W' : 0 < h -> 0 < rho -> covers_step units h rho kappa eta W W' ->
  let slope n := (W' n - W n) / h in
  forall m n u, In m moments -> (n <= length (state m))%nat -> 0 <= u <= h ->
    weighted rho kappa eta m + sale_rate m * (increment W n + u * increment slope n) <= slope n.
Proof.
  intros Hh Hrho [when_full when_idle] slope m n u Hm Hn Hu. destruct (moment_fits m Hm) as (_ & _ & Hfits).
  assert (rise : forall k, W' k = W k + h * slope k) by (intros; unfold slope; field; lra). clearbody slope.
  unfold weighted, entropy, is_full, increment.
  destruct (Nat.ltb_spec (length (state m)) units) as [Hidle | Hfull].
  - destruct (when_idle n ltac:(lia)) as [later earlier]. pose proof (unit_rate_nonneg m Hm) as Hv.
    replace (sale_rate m) with (INR units * unit_rate m) by (unfold unit_rate; field; lra).
    set (v := unit_rate m) in *.
    assert (at_end : forall d, W n + h * phi units rho kappa d <= W' n ->
      kappa * v - rho * (v * ln v) + INR units * v * d <= slope n).
    { intros d Hd. apply Rle_trans with (phi units rho kappa d); [now apply phi_bounds |].
      rewrite rise in Hd. apply Rmult_le_reg_l with h; lra. }
    apply at_end, (Rmult_le_compat_l (h - u)) in later; [| lra].
    apply at_end, (Rmult_le_compat_l u) in earlier; [| lra].
    rewrite !rise in earlier. apply Rmult_le_reg_l with h; lra.
  - unfold unit_rate, sale_rate, buyers. apply Nat.ltb_ge in Hfull as ->.
    specialize (when_full n ltac:(lia)). rewrite rise in when_full. apply Rmult_le_reg_l with h; lra.
Qed.

(* Wherever the sweep has got to, the expected value of W covers the weighted reward from there on. *)
Lemma swept_worth full span rhos kappas etas W : swept units full span rhos kappas etas W -> span <= 1 ->
  worth (1 - span) W (average (weighted rhos kappas (etas + full))).
Proof.
  induction 1 as [W Hidle Hfull | span rhos kappas etas W h rho kappa eta W' _ IH Hh Hrho Hstep];
    intros Hspan.
  - left. split; [lra |]. exists 0. rewrite clock_at_0. repeat split; [lra | lra |].
    apply average_le. intros m (_ & _ & Hfits)%moment_fits. rewrite expect_at_0. unfold weighted, is_full.
    destruct (Nat.ltb_spec (length (state m)) units) as [H%Hidle | H]; [lra |].
    replace (length (state m)) with units by lia. lra.
  - replace (1 - (span + h)) with (1 - span - h) by ring.
    replace (average _)
      with (average (weighted rhos kappas (etas + full)) + h * average (weighted rho kappa eta))
      by (rewrite !average_weighted; ring).
    apply (worth_after_step _ _ _ _ _ (step_slope_suffices _ _ _ _ _ _ Hh Hrho Hstep));
      [lra | | apply IH; lra].
    intros n. field. lra.
Qed.

(* Over the whole clock the weights on [is_full] cancel, and the line is left. *)
Theorem sweep_proves_line b g : swept_line units b g -> b * average unit_rate - average entropy <= g.
Proof.
  intros (rhos & kappas & etas & W & Hswept & Hb & Hg).
  assert (0 < rhos) by (apply (swept_positive _ _ _ _ _ _ _ Hswept); lra).
  assert (0 <= average unit_rate) by (rewrite <- (average_const 0); apply average_le, unit_rate_nonneg).
  destruct (swept_worth _ _ _ _ _ _ Hswept (Rle_refl 1)) as [[? _] | [_ Hworth]]; [lra |].
  rewrite average_weighted in Hworth. apply Rmult_le_reg_l with rhos; nra.
Qed.
End Line.
