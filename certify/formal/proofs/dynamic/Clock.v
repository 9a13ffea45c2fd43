(* The clock that removes the service law. Take a steady system, and count those of its customers who
   are still in service after a time t. As t falls from infinity to 0, the clock runs from 0 to 1, and
   by that clock the count rises at the rate of sales, whatever the law is. *)
From Coq Require Import Reals Lra List.
From Certify Require Import Statement DynamicStatement Sums Calculus Survivors Steady.
Open Scope R_scope.

Section Clock.
Context {system : System}.

(* The mean of f over the law of the stages, divided by the mean service time. *)
Definition per_service (f : nat -> R) : R :=
  / mean_stages * sum_below (fun k => stage_law k * f k) most_stages.

(* The probability that a service lasts longer than t, divided by the mean service time. *)
Definition clock_speed (t : R) : R := per_service (fun k => unfinished (S k) t).

(* The integral of the speed from t to infinity. *)
Definition clock (t : R) : R := per_service (fun k => sum_below (fun j => unfinished (S j) t) (S k)).

Lemma per_service_nonneg f : (forall k, 0 <= f k) -> 0 <= per_service f.
Proof.
  intros H. apply Rmult_le_pos; [apply Rlt_le, Rinv_0_lt_compat, mean_stages_pos |].
  apply sum_nonneg. auto using Rmult_le_pos, law_nonneg.
Qed.

Lemma clock_speed_nonneg t : 0 <= t -> 0 <= clock_speed t.
Proof. intros Ht. apply per_service_nonneg. intros. now apply unfinished_bounds. Qed.

Lemma clock_nonneg t : 0 <= t -> 0 <= clock t.
Proof.
  intros Ht. apply per_service_nonneg. intros. apply sum_nonneg. intros. now apply unfinished_bounds.
Qed.

Lemma clock_at_0 : clock 0 = 1.
Proof.
  assert (count : forall n, sum_below (fun j => unfinished (S j) 0) n = INR n).
  { induction n as [| n IH]; [reflexivity |]. cbn [sum_below]. now rewrite IH, unfinished_at_0, S_INR. }
  unfold clock, per_service.
  rewrite (sum_ext _ (fun k => stage_law k * INR (S k))) by (intros; now rewrite count).
  apply Rinv_l, Rgt_not_eq, mean_stages_pos.
Qed.

Lemma clock_vanishes : tends clock 0.
Proof.
  unfold clock, per_service.
  eapply tends_equals; [apply tends_scale, sum_vanishes | apply Rmult_0_r]. intros k.
  eapply tends_equals; [apply tends_scale, sum_vanishes | apply Rmult_0_r]. intros j.
  apply unfinished_vanishes.
Qed.

Lemma clock_slope t : has_slope clock t (- clock_speed t).
Proof.
  assert (telescope : forall n,
    has_slope (fun t => sum_below (fun j => unfinished (S j) t) n) t (- unfinished n t)).
  { induction n as [| n IH]; cbn [sum_below].
    - rewrite unfinished_none, Ropp_0. apply slope_const.
    - eapply slope_equals; [exact (slope_plus _ _ _ _ _ IH (unfinished_slope n t)) | ring]. }
  unfold clock, clock_speed, per_service. eapply slope_equals.
  - apply slope_scale, slope_sum with (d := fun k => -1 * (stage_law k * unfinished (S k) t)). intros k.
    eapply slope_equals; [apply slope_scale, telescope | ring].
  - rewrite sum_scale. ring.
Qed.

Lemma clock_falls s t : 0 <= s <= t -> clock t <= clock s.
Proof.
  intros [Hs Ht]. pose proof (slope_compares _ _ _ _ s t Ht clock_slope (slope_const 0)) as H.
  lapply H; [lra |]. intros u Hu. pose proof (clock_speed_nonneg u). lra.
Qed.

(* The expected value of W at the count. *)
Definition mean (t : R) (W : nat -> R) : R := average (fun m => expect t (state m) W).

(* The rate at which sales raise that value, by the clock. *)
Definition inflow (t : R) (W : nat -> R) : R :=
  average (fun m => sale_rate m * expect t (state m) (increment W)).

Lemma mean_tends W : tends (fun t => mean t W) (W O).
Proof.
  rewrite <- (average_const (W O)). unfold mean, average. apply tends_total. intros m.
  apply tends_scale, expect_tends.
Qed.

(* Kolmogorov's forward equation for the count. It is the balance equation for [expect]. *)
Theorem forward_equation W t : has_slope (fun t => mean t W) t (- clock_speed t * inflow t W).
Proof.
  pose proof mean_stages_pos.
  apply slope_equals with (average (fun m => ageing (fun s => expect t s W) (state m))).
  { unfold mean, average. apply slope_total. intros m. apply slope_scale, expect_slope. }
  pose proof (balance (fun s => expect t s W)
    (fun s => mean_stages * clock_speed t * expect t s (increment W)))
    as Hbalance.
  rewrite (average_ext _
      (fun m => mean_stages * clock_speed t * (sale_rate m * expect t (state m) (increment W)))),
    average_scale in Hbalance by (intros; ring).
  lapply Hbalance; [unfold inflow; nra |]. intros s.
  rewrite (sum_ext _ (fun k => expect t s (increment W) * (stage_law k * unfinished (S k) t))), sum_scale
    by (intros; rewrite expect_after_sale; ring).
  unfold clock_speed, per_service. field. lra.
Qed.
End Clock.
