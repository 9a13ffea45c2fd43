(* How many of a state's customers are still in service after a time t. Each customer's stages end
   independently of the others'. In this file and in Clock.v, time is measured in mean stages. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Statement DynamicStatement Totals Calculus ExpSeries.
Open Scope R_scope.

(** * One customer *)

(* The probability that n stages take longer than t. *)
Definition unfinished (n : nat) (t : R) : R := exp (- t) * exp_series n t.

Lemma unfinished_none t : unfinished 0 t = 0.
Proof. apply Rmult_0_r. Qed.

Lemma unfinished_at_0 k : unfinished (S k) 0 = 1.
Proof. unfold unfinished. rewrite exp_series_at_0, Ropp_0, exp_0. ring. Qed.

Lemma unfinished_bounds n t : 0 <= t -> 0 <= unfinished n t <= 1.
Proof.
  intros Ht. pose proof (exp_series_nonneg n t Ht). pose proof (exp_series_below n t Ht).
  pose proof (exp_pos (- t)). pose proof (exp_pos t).
  assert (exp (- t) * exp t = 1) by (rewrite exp_Ropp; field; lra). unfold unfinished. nra.
Qed.

Lemma unfinished_slope k t : has_slope (unfinished (S k)) t (unfinished k t - unfinished (S k) t).
Proof.
  unfold unfinished. eapply slope_equals.
  - apply slope_mult; [| apply exp_series_slope].
    apply (derivable_pt_lim_comp Ropp exp); [| apply derivable_pt_lim_exp].
    apply (derivable_pt_lim_opp id), derivable_pt_lim_id.
  - lra.
Qed.

Lemma unfinished_vanishes n : tends (unfinished n) 0.
Proof.
  apply vanishes_like_inverse with (INR n). intros t Ht. split; [now apply unfinished_bounds |].
  apply Rle_trans with (INR n * unfinished (S n) t).
  - pose proof (exp_series_shift n t Ht). pose proof (exp_pos (- t)). unfold unfinished. nra.
  - pose proof (unfinished_bounds (S n) t Ht). pose proof (pos_INR n). nra.
Qed.

(** * A state *)

(* The expected value of W at the number of the customers of [busy] who are still in service after t. *)
Fixpoint expect (t : R) (busy : list nat) (W : nat -> R) : R :=
  match busy with
  | nil => W O
  | k :: others =>
      unfinished (S k) t * expect t others (fun n => W (S n)) + (1 - unfinished (S k) t) * expect t others W
  end.

(* What one more customer adds to W. *)
Definition increment (W : nat -> R) (n : nat) : R := W (S n) - W n.

Lemma expect_linear t a b busy : forall U V W, (forall n, W n = a * U n + b * V n) ->
  expect t busy W = a * expect t busy U + b * expect t busy V.
Proof.
  induction busy as [| k others IH]; intros U V W H; cbn [expect]; [apply H |].
  rewrite (IH U V W H), (IH _ _ _ (fun n => H (S n))). ring.
Qed.

Lemma expect_at_least t c busy : 0 <= t ->
  forall W, (forall n, (n <= length busy)%nat -> c <= W n) -> c <= expect t busy W.
Proof.
  intros Ht. induction busy as [| k others IH]; intros W H; cbn [expect length] in *; [now apply H |].
  pose proof (unfinished_bounds (S k) t Ht).
  assert (c <= expect t others W) by (apply IH; intros; apply H; lia).
  assert (c <= expect t others (fun n => W (S n))) by (apply IH; intros; apply H; lia). nra.
Qed.

Lemma expect_at_0 busy : forall W, expect 0 busy W = W (length busy).
Proof.
  induction busy as [| k others IH]; intros W; cbn [expect length]; [reflexivity |].
  rewrite unfinished_at_0, !IH. ring.
Qed.

(* In the end everybody has left. *)
Lemma expect_tends busy : forall W, tends (fun t => expect t busy W) (W O).
Proof.
  induction busy as [| k others IH]; intros W; cbn [expect]; [apply tends_const |].
  pose proof (unfinished_vanishes (S k)) as stays. eapply tends_equals.
  - apply tends_plus; (apply tends_mult; [| apply IH]); [exact stays |].
    apply tends_minus; [apply tends_const | exact stays].
  - lra.
Qed.

Lemma expect_after_sale t k busy W :
  expect t (k :: busy) W - expect t busy W = unfinished (S k) t * expect t busy (increment W).
Proof.
  rewrite (expect_linear t 1 (-1) busy (fun n => W (S n)) W (increment W))
    by (intros; unfold increment; ring).
  cbn [expect]. ring.
Qed.

(* The rate at which stages that end change f. *)
Definition ageing (f : list nat -> R) (busy : list nat) : R :=
  total (fun next => f next - f busy) (after_a_stage busy).

Lemma ageing_cons f k others :
  ageing f (k :: others)
  = f match k with O => others | S j => j :: others end - f (k :: others)
    + ageing (fun s => f (k :: s)) others.
Proof. unfold ageing. cbn [after_a_stage]. now rewrite total_cons, total_map. Qed.

Lemma ageing_linear a b f g busy :
  ageing (fun s => a * f s + b * g s) busy = a * ageing f busy + b * ageing g busy.
Proof. unfold ageing. rewrite <- !total_scale, <- total_plus. apply total_ext. intros. ring. Qed.

(* Kolmogorov's backward equation: to look further ahead is the same as to let the state age. *)
Lemma expect_slope t busy :
  forall W, has_slope (fun t => expect t busy W) t (ageing (fun s => expect t s W) busy).
Proof.
  induction busy as [| k others IH]; intros W; [exact (slope_const (W O) t) |].
  pose proof (unfinished_slope k t) as stays. rewrite ageing_cons. cbn [expect]. rewrite ageing_linear.
  eapply slope_equals.
  - apply slope_plus; (apply slope_mult; [| apply IH]); [exact stays |].
    apply slope_minus; [apply slope_const | exact stays].
  - destruct k; cbn [expect]; rewrite ?unfinished_none; ring.
Qed.
