(* From rates back to prices, for MHR valuations. A policy's mean price brings at least its geometric
   mean rate, so a guarantee about sales gives both guarantees of Statement.v about revenue.
   Demand may jump, and may be 0. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement AlphaStatement Sums Erlang Policy DeformedLog Offers.
Open Scope R_scope.

(* At the geometric mean rate, C units sell the share x of what any policy sells. *)
Definition sales_guarantee (x : R) (C : nat) : Prop :=
  forall w, selling C w ->
    x * (sales C w / sum_below (weight w) (S C)) <= carried C (geometric_mean C w).

Lemma ln_monotone a b : 0 < a <= b -> ln a <= ln b.
Proof. intros [Ha [Hb | <-]]; [left; apply ln_increasing; assumption | lra]. Qed.

Lemma mhr_is_strongly_regular demand : mhr demand -> strongly_regular 1 demand.
Proof.
  intros [nonnegative concave]. split; [exact nonnegative |]. intros p q t Hp Hq Hdp Hdq Ht between.
  specialize (concave p q t Hp Hq Hdp Hdq Ht). fold between in concave.
  pose proof (exp_pos (t * ln (demand p) + (1 - t) * ln (demand q))) as positive. split; [lra |].
  rewrite !deformed_log_1, <- (ln_exp (_ + _)). now apply ln_monotone.
Qed.

Lemma geometric_mean_is_mean_rate C w : 0 < sales C w ->
  sum_below (fun i => weight w i * w i * deformed_log 1 (w i)) C
  = sales C w * deformed_log 1 (geometric_mean C w).
Proof.
  intros Hsales. rewrite (sum_ext _ (fun i => weight w i * w i * ln (w i))) by (intros; now rewrite deformed_log_1).
  unfold geometric_mean. rewrite deformed_log_1, ln_exp. fold (sales C w). field. lra.
Qed.

Section Prices.
  Variables (demand : R -> R) (p : nat -> R).
  Hypothesis Hmhr : mhr demand.
  Hypothesis Hp : forall i, 0 <= p i.

  Let w i := demand (p i).

  Lemma rates_nonneg i : 0 <= w i.
  Proof. apply Hmhr, Hp. Qed.

  (* The flow-weighted mean price. *)
  Lemma mean_price C : exists m, 0 <= m /\
    revenue C demand p = m * (sales C w / sum_below (weight w) (S C)) /\
    (0 < sales C w -> geometric_mean C w <= demand m).
  Proof.
    destruct (jensen 1 demand (weight w) p (mhr_is_strongly_regular _ Hmhr)
                (fun i => weight_nonneg w i rates_nonneg) Hp C) as (m & Hm & Hsold & Hmean & Hlog).
    fold w in Hsold, Hmean, Hlog. change (sold C (weight w) w) with (sales C w) in Hsold, Hmean.
    exists m. repeat split; [exact Hm | |].
    - change (revenue C demand p)
        with (sum_below (fun i => weight w i * w i * p i) C / sum_below (weight w) (S C)).
      unfold w at 2. rewrite Hmean. lra.
    - intros Hsales. apply Rnot_lt_le. intros H. apply ln_increasing in H; [| auto].
      unfold mean_rate_at_most in Hlog. rewrite (geometric_mean_is_mean_rate C w Hsales), !deformed_log_1 in Hlog.
      change (sold C (weight w) w) with (sales C w) in Hlog. nra.
  Qed.

  (* Any price from the mean price up will do, if it still brings the geometric mean rate. *)
  Lemma fixed_price_earns x C m q : sales_guarantee x C -> 0 < sales C w ->
    0 <= m <= q -> geometric_mean C w <= demand q ->
    x * (m * (sales C w / sum_below (weight w) (S C))) <= revenue C demand (fun _ => q).
  Proof.
    intros Hx Hsales Hq Hrate. specialize (Hx w (conj rates_nonneg Hsales)).
    assert (Hmean : 0 < geometric_mean C w) by apply exp_pos.
    pose proof (carried_increases C _ _ (conj Hmean Hrate)).
    pose proof (carried_nonneg C (demand q) ltac:(lra)).
    rewrite static_revenue by lra. nra.
  Qed.
End Prices.

Theorem sales_give_guarantee x C : sales_guarantee x C -> guarantee x C.
Proof.
  intros Hx demand p Hmhr Hp. destruct (mean_price demand p Hmhr Hp C) as (m & Hm & -> & Hrate).
  assert (Hsales : 0 <= sales C (fun i => demand (p i))).
  { apply sum_nonneg. intros i. apply (flow_nonneg (fun i => demand (p i))), rates_nonneg; assumption. }
  destruct Hsales as [Hsales | <-].
  - exists m. split; [exact Hm|]. apply fixed_price_earns; auto. lra.
  - exists 0. rewrite static_revenue by (apply Hmhr; lra). lra.
Qed.

Lemma positive_rates_sell C w : (1 <= C)%nat -> (forall i, 0 < w i) -> 0 < sales C w.
Proof.
  intros HC Hw. apply Rlt_le_trans with (sales 1 w); [specialize (Hw O); cbn; lra|].
  apply sum_grows; [| exact HC]. auto using flow_nonneg, Rlt_le.
Qed.

Theorem sales_give_geometric_guarantee x C :
  (1 <= C)%nat -> sales_guarantee x C -> geometric_guarantee x C.
Proof.
  intros HC Hx demand p q Hmhr Hprices Hq Hmean Hhighest. pose proof (fun i => proj1 (Hprices i)) as Hp.
  pose proof (positive_rates_sell C _ HC (fun i => proj2 (Hprices i))) as Hsales.
  destruct (mean_price demand p Hmhr Hp C) as (m & Hm & -> & Hrate).
  specialize (Hrate Hsales). specialize (Hhighest m).
  apply fixed_price_earns; assumption || lra.
Qed.

(* With one unit, a policy has only one price. *)
Theorem one_unit_guarantee x : x <= 1 -> guarantee x 1 /\ geometric_guarantee x 1.
Proof.
  intros Hx. enough (sales_guarantee x 1) by auto using sales_give_guarantee, sales_give_geometric_guarantee.
  intros w [_ Hsales]. assert (Hw : 0 < w O) by (cbn in Hsales; lra).
  assert (Hmean : geometric_mean 1 w = w O).
  { rewrite <- (exp_ln _ Hw). apply (f_equal exp). simpl. field. lra. }
  replace (sales 1 w / _) with (carried 1 (w O)) by (unfold carried, sales; simpl; field; lra).
  rewrite Hmean. pose proof (carried_nonneg 1 (w O) ltac:(lra)). nra.
Qed.
