(* From rates back to prices. Under MHR a policy's mean price brings at least its geometric mean
   rate, so a share of the sales is a share of the revenue. Demand may jump, and may be 0. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement Sums Erlang Policy.
Open Scope R_scope.

(* At the geometric mean rate, C units sell the share x of what any policy sells. *)
Definition sales_guarantee (x : R) (C : nat) : Prop :=
  forall w, selling C w ->
    x * (sales C w / sum_below (weight w) (S C)) <= carried C (geometric_mean C w).

Lemma ln_monotone a b : 0 < a <= b -> ln a <= ln b.
Proof. intros [Ha [Hb | <-]]; [left; apply ln_increasing; assumption | lra]. Qed.

(* Jensen's inequality for two prices with masses a and b. A price nobody pays must have no mass. *)
Lemma merge_prices demand a p b q : mhr demand -> 0 <= a -> 0 <= b -> 0 <= p -> 0 <= q ->
  (0 < a -> 0 < demand p) -> (0 < b -> 0 < demand q) ->
  exists m, 0 <= m /\ (0 < a + b -> 0 < demand m) /\ a * p + b * q = (a + b) * m /\
    a * ln (demand p) + b * ln (demand q) <= (a + b) * ln (demand m).
Proof.
  intros [_ Hconcave] [Ha | <-]; [| exists q; lra]. intros [Hb | <-]; [| exists p; lra].
  intros Hp Hq Hdp Hdq. set (t := a / (a + b)).
  assert (Ea : a = t * (a + b)) by (unfold t; field; lra). assert (Ht : 0 <= t <= 1) by nra.
  specialize (Hconcave p q t Hp Hq (Hdp Ha) (Hdq Hb) Ht).
  pose proof (exp_pos (t * ln (demand p) + (1 - t) * ln (demand q))) as Hpos.
  pose proof (ln_monotone _ _ (conj Hpos Hconcave)) as Hlog. rewrite ln_exp in Hlog.
  exists (t * p + (1 - t) * q). repeat split; [nra | lra | unfold t; field; lra |].
  eapply Rle_trans; [| apply Rmult_le_compat_l; [lra | exact Hlog]]. right. unfold t. field. lra.
Qed.

Section Prices.
  Variables (demand : R -> R) (p : nat -> R).
  Hypothesis Hmhr : mhr demand.
  Hypothesis Hp : forall i, 0 <= p i.

  Let w i := demand (p i).

  Lemma rates_nonneg i : 0 <= w i.
  Proof. apply Hmhr, Hp. Qed.

  Lemma jensen n : exists m, 0 <= m /\ (0 < sales n w -> 0 < demand m) /\
    sum_below (fun i => weight w i * w i * p i) n = sales n w * m /\
    sum_below (fun i => weight w i * w i * ln (w i)) n <= sales n w * ln (demand m).
  Proof.
    induction n as [|n (m & Hm & Hsold & Hmean & Hlog)]; [exists 0; cbn; lra|].
    destruct (merge_prices demand (sales n w) m (weight w n * w n) (p n)) as [m' H]; auto.
    - apply sum_nonneg. auto using flow_nonneg, rates_nonneg.
    - apply flow_nonneg, rates_nonneg.
    - fold (w n). destruct (rates_nonneg n) as [? | <-]; lra.
    - exists m'. fold (w n) in H. unfold sales in *. cbn [sum_below]. lra.
  Qed.

  (* The flow-weighted mean price. *)
  Lemma mean_price C : exists m, 0 <= m /\
    revenue C demand p = m * (sales C w / sum_below (weight w) (S C)) /\
    (0 < sales C w -> geometric_mean C w <= demand m).
  Proof.
    destruct (jensen C) as (m & Hm & Hsold & Hmean & Hlog). exists m. repeat split; [exact Hm | |].
    - change (revenue C demand p)
        with (sum_below (fun i => weight w i * w i * p i) C / sum_below (weight w) (S C)).
      rewrite Hmean. lra.
    - intros Hsales. apply Rnot_lt_le. intros H. apply ln_increasing in H; [| auto].
      unfold geometric_mean in H. rewrite ln_exp in H. fold (sales C w) in H.
      apply (Rmult_lt_compat_l _ _ _ Hsales) in H. field_simplify in H; lra.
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
