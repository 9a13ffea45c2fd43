(* A policy of any kind, seen as n offers. Offer i stands for the share [time i] of the time, during
   which buyers come at the rate [w i]. The policy's mean rate is the rate whose deformed logarithm
   is the mean of those of the [w i], weighted by sales; for MHR valuations it is their geometric mean.
   This file proves that the policy's mean price brings at least its mean rate. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement AlphaStatement Sums DeformedLog.
Open Scope R_scope.

Definition sold (n : nat) (time w : nat -> R) : R := sum_below (fun i => time i * w i) n.

Section MeanRate.
Variable alpha : R.
Notation u := (deformed_log alpha).

Definition mean_rate_at_most (n : nat) (time w : nat -> R) (W : R) : Prop :=
  sum_below (fun i => time i * w i * u (w i)) n <= sold n time w * u W.

(* What the offers earn if the price that brings the rate v is b - u(v). *)
Definition earned (n : nat) (time w : nat -> R) (b : R) : R :=
  sum_below (fun i => time i * w i * (b - u (w i))) n.

Lemma earned_at_mean_rate n time w W b :
  mean_rate_at_most n time w W -> sold n time w * (b - u W) <= earned n time w b.
Proof.
  unfold mean_rate_at_most, earned. intros H.
  rewrite (sum_ext _ (fun i => b * (time i * w i) - time i * w i * u (w i))) by (intros; ring).
  rewrite sum_minus, sum_scale. fold (sold n time w). lra.
Qed.

Lemma sold_le_mean_rate n time w W : 0 < alpha -> (forall i, 0 <= time i) -> (forall i, 0 <= w i) -> 0 < W ->
  mean_rate_at_most n time w W -> sold n time w <= W * sum_below time n.
Proof.
  intros Halpha Htime Hw HW H%(earned_at_mean_rate _ _ _ _ (1 + alpha * u W)).
  assert (best : earned n time w (1 + alpha * u W) <= W * base alpha (u W) * sum_below time n).
  { rewrite <- sum_scale. apply sum_le. intros i _. specialize (Htime i).
    pose proof (surplus_at_best_rate alpha Halpha W HW (w i) (Hw i)). nra. }
  apply Rmult_le_reg_l with (base alpha (u W)); [apply base_of_log_pos | unfold base in *; lra].
Qed.

Lemma sold_per_unit n time w c : sold n time (fun i => w i / c) = sold n time w / c.
Proof. unfold sold. induction n; cbn [sum_below]; lra. Qed.

(* The mean rate per unit is the mean of the rates per unit. *)
Lemma mean_rate_per_unit n time w W c : 0 < c -> (forall i, 0 <= w i) -> 0 < W ->
  mean_rate_at_most n time w W -> mean_rate_at_most n time (fun i => w i / c) (W / c).
Proof.
  unfold mean_rate_at_most. intros Hc%Rinv_0_lt_compat Hw HW H. set (slope := base alpha (u (/ c))).
  assert (affine : forall v, 0 < v -> u (v / c) = u (/ c) + slope * u v)
    by (intros; unfold Rdiv; rewrite Rmult_comm; now apply deformed_log_mult).
  replace (sum_below _ n)
    with (/ c * (u (/ c) * sold n time w + slope * sum_below (fun i => time i * w i * u (w i)) n)).
  - rewrite sold_per_unit, affine by exact HW.
    apply (Rmult_le_compat_l (/ c * slope)) in H; [lra |]. pose proof (base_of_log_pos alpha (/ c)). unfold slope. nra.
  - clear H. unfold sold. induction n as [|n IH]; cbn [sum_below]; [ring |]. rewrite <- IH.
    destruct (Hw n) as [positive | <-]; [rewrite affine by exact positive |]; lra.
Qed.

(** * Jensen's inequality *)

(* Two prices p and q, with the sales a and b, merge into their mean m. A price that nobody pays must
   have no sales. *)
Lemma merge_prices demand a p b q : strongly_regular alpha demand -> 0 <= a -> 0 <= b -> 0 <= p -> 0 <= q ->
  (0 < a -> 0 < demand p) -> (0 < b -> 0 < demand q) ->
  exists m, 0 <= m /\ (0 < a + b -> 0 < demand m) /\ a * p + b * q = (a + b) * m /\
    a * u (demand p) + b * u (demand q) <= (a + b) * u (demand m).
Proof.
  intros [_ concave] [Ha | <-]; [| exists q; lra]. intros [Hb | <-]; [| exists p; lra].
  intros Hp Hq Hdp Hdq. set (t := a / (a + b)).
  assert (Ea : a = t * (a + b)) by (unfold t; field; lra). assert (Ht : 0 <= t <= 1) by nra.
  destruct (concave p q t Hp Hq (Hdp Ha) (Hdq Hb) Ht) as [positive Hlog].
  exists (t * p + (1 - t) * q). repeat split; [nra | lra | unfold t; field; lra |].
  eapply Rle_trans; [| apply Rmult_le_compat_l; [lra | exact Hlog]]. right. unfold t. field. lra.
Qed.

(* The mean m of the prices [p i], weighted by sales, brings at least the mean rate. *)
Lemma jensen demand time p : strongly_regular alpha demand -> (forall i, 0 <= time i) -> (forall i, 0 <= p i) ->
  let w i := demand (p i) in
  forall n, exists m, 0 <= m /\ (0 < sold n time w -> 0 < demand m) /\
    sum_below (fun i => time i * demand (p i) * p i) n = sold n time w * m /\
    mean_rate_at_most n time w (demand m).
Proof.
  intros regular Htime Hp w. assert (Hw : forall i, 0 <= w i) by (intros; apply regular, Hp).
  unfold mean_rate_at_most. induction n as [|n (m & Hm & Hsold & Hmean & Hlog)]; [exists 0; cbn; lra |].
  destruct (merge_prices demand (sold n time w) m (time n * w n) (p n)) as [m' H]; auto using Rmult_le_pos.
  - apply sum_nonneg. auto using Rmult_le_pos.
  - fold (w n). destruct (Hw n) as [? | <-]; lra.
  - exists m'. unfold sold in *. cbn [sum_below]. fold (w n) in H |- *. lra.
Qed.
End MeanRate.
