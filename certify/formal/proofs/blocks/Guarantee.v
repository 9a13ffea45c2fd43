(* The general theorem for the benchmark "inventory": at a capacity that a block covers, the guarantee
   of AlphaStatement.v holds. At alpha = 1, so do both guarantees of Statement.v. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement AlphaStatement Sums Policy Offers Earnings Prices Conditions Cover Lines.
Open Scope R_scope.

Lemma sold_over_time C w : sold C (time_share C w) w = sales C w / sum_below (weight w) (S C).
Proof. apply sum_over_time. Qed.

(* The states with a unit idle take no more than all the time, and sell no more than the capacity. *)
Lemma inventory_limits C w : (forall i, 0 <= w i) ->
  sum_below (time_share C w) C <= 1 /\ sold C (time_share C w) w <= INR C.
Proof.
  intros Hw. pose proof (time_shares_add_up C w Hw). pose proof (time_share_nonneg C w Hw C). split; [lra |].
  pose proof (sales_le_capacity C w Hw). pose proof (total_weight_pos w C Hw).
  rewrite sold_over_time. replace (INR C) with (INR C / 1) by field. apply div_le_div; lra.
Qed.

Theorem covered_alpha_guarantee alpha x C : 0 < alpha ->
  covered alpha (inventory_line alpha C) x C -> alpha_guarantee alpha x C.
Proof.
  intros Halpha Hcovered demand p regular Hp. rewrite (revenue_over_time C demand p). set (w := fun i => demand (p i)).
  assert (Hw : forall i, 0 <= w i) by (intros; apply regular, Hp). destruct (inventory_limits C w Hw).
  apply (covered_earns alpha _ x Halpha C demand C (time_share C w) p Hcovered); auto using time_share_nonneg.
  intros b g Hline. exact (Hline w Hw).
Qed.

(* At alpha = 1, a policy's mean rate is its geometric mean rate. *)
Lemma covered_sales_guarantee x C : covered 1 (inventory_line 1 C) x C -> sales_guarantee x C.
Proof.
  intros Hcovered w [Hw Hsales]. rewrite <- sold_over_time. destruct (inventory_limits C w Hw).
  apply (covered_sells 1 _ x Rlt_0_1 C C _ w _ Hcovered); auto using time_share_nonneg.
  - intros b g Hline. exact (Hline w Hw).
  - apply exp_pos.
  - unfold mean_rate_at_most.
    rewrite (sum_ext _ _ _ (fun i => Rmult_assoc _ _ _)), sum_over_time, sold_over_time.
    rewrite <- (sum_ext _ _ _ (fun i => Rmult_assoc _ _ _)), geometric_mean_is_mean_rate by exact Hsales. lra.
Qed.

Theorem covered_guarantee x C :
  covered 1 (inventory_line 1 C) x C -> guarantee x C /\ geometric_guarantee x C.
Proof.
  intros Hcovered. pose proof (covered_sales_guarantee x C Hcovered). pose proof (covered_capacity _ _ _ C Hcovered).
  auto using sales_give_guarantee, sales_give_geometric_guarantee.
Qed.
