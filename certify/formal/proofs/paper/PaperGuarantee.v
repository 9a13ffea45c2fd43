(* Lemma 8: a bound on f_C is a guarantee about revenue. The policy's mean price brings at least its
   mean rate, so at that price a share of the policy's sales is the same share of its revenue. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement AlphaStatement Sums Erlang Policy Offers Earnings Prices EntropyProgram.
Open Scope R_scope.

(* Lemma 8, for every alpha. The fixed price is the mean of the prices that the policy collects. *)
Theorem ratio_gives_alpha_guarantee alpha x C : ratio_bound alpha x C -> alpha_guarantee alpha x C.
Proof.
  intros H demand p regular Hp. set (w := fun i => demand (p i)).
  assert (Hw : forall i, 0 <= w i) by (intros; apply regular, Hp).
  destruct (jensen alpha demand _ p regular (time_share_nonneg C w Hw) Hp C) as (m & Hm & sells & mean & Hrate).
  exists m. split; [exact Hm |]. rewrite static_revenue by (apply regular, Hm). rewrite (revenue_over_time C demand p).
  fold w in sells, mean, Hrate |- *. fold (occupancy C w) in sells, mean. rewrite mean.
  assert (Hd : 0 <= occupancy C w) by (apply sum_nonneg; auto using Rmult_le_pos, time_share_nonneg).
  destruct Hd as [Hd | <-].
  - specialize (H _ Hd w (demand m) Hw eq_refl (sells Hd) Hrate). nra.
  - pose proof (carried_nonneg C (demand m) (proj1 regular m Hm)). nra.
Qed.

(* For MHR valuations, the mean rate is the geometric mean. *)
Lemma ratio_gives_sales_guarantee x C : ratio_bound 1 x C -> sales_guarantee x C.
Proof.
  intros H w [Hw Hsales]. pose proof (total_weight_pos w C Hw) as Htotal.
  apply (H _ (Rdiv_lt_0_compat _ _ Hsales Htotal) w _ Hw); [apply sum_over_time | apply exp_pos |].
  unfold entropy. rewrite (sum_ext _ _ _ (fun i => Rmult_assoc _ _ _)), sum_over_time.
  rewrite <- (sum_ext _ _ _ (fun i => Rmult_assoc _ _ _)), geometric_mean_is_mean_rate by exact Hsales. lra.
Qed.

(* Lemma 8 for MHR valuations, in the words of Statement.v. *)
Theorem ratio_gives_guarantees x C : ratio_bound 1 x C -> guarantee x C /\ geometric_guarantee x C.
Proof.
  intros H%ratio_gives_sales_guarantee. split; [now apply sales_give_guarantee |].
  destruct C; [| apply sales_give_geometric_guarantee; [lia | exact H]].
  intros demand p q _ _ _ _ _. unfold revenue. cbn. lra.
Qed.
