(* Derivatives and limits of functions of time, in the forms that the dynamic argument uses. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Statement DynamicStatement.
Open Scope R_scope.

(** * Derivatives *)

(* [has_slope f t d] says that the derivative of f at t is d. *)
Notation has_slope := derivable_pt_lim.

Lemma slope_equals f t d e : has_slope f t d -> d = e -> has_slope f t e.
Proof. intros H <-. exact H. Qed.

Lemma slope_const c t : has_slope (fun _ => c) t 0.
Proof. apply derivable_pt_lim_const. Qed.

Lemma slope_plus f g t a b : has_slope f t a -> has_slope g t b -> has_slope (fun t => f t + g t) t (a + b).
Proof. apply derivable_pt_lim_plus. Qed.

Lemma slope_minus f g t a b : has_slope f t a -> has_slope g t b -> has_slope (fun t => f t - g t) t (a - b).
Proof. apply derivable_pt_lim_minus. Qed.

Lemma slope_mult f g t a b :
  has_slope f t a -> has_slope g t b -> has_slope (fun t => f t * g t) t (a * g t + f t * b).
Proof. apply derivable_pt_lim_mult. Qed.

Lemma slope_scale c f t a : has_slope f t a -> has_slope (fun t => c * f t) t (c * a).
Proof. apply derivable_pt_lim_scal. Qed.

Lemma slope_sum (f : R -> nat -> R) d t n :
  (forall k, has_slope (fun t => f t k) t (d k)) -> has_slope (fun t => sum_below (f t) n) t (sum_below d n).
Proof. intros H. induction n; simpl; [apply slope_const | now apply slope_plus]. Qed.

Lemma slope_total {A} (f : R -> A -> R) d t items :
  (forall a, has_slope (fun t => f t a) t (d a)) -> has_slope (fun t => total (f t) items) t (total d items).
Proof. intros H. induction items; simpl; [apply slope_const | now apply slope_plus]. Qed.

Lemma slope_compares f g f' g' a b : a <= b ->
  (forall t, has_slope f t (f' t)) -> (forall t, has_slope g t (g' t)) ->
  (forall t, a <= t <= b -> f' t <= g' t) -> f b - f a <= g b - g a.
Proof.
  intros [Hab | <-] Df Dg H; [| lra].
  destruct (MVT_cor2 (fun t => g t - f t) (fun t => g' t - f' t) a b Hab) as (c & E & Hc).
  - intros. now apply slope_minus.
  - specialize (H c ltac:(lra)). nra.
Qed.

(** * Limits *)

(* The limit of f as time grows. Whole times are enough here. *)
Definition tends (f : R -> R) (limit : R) : Prop := Un_cv (fun n => f (INR n)) limit.

Lemma tends_equals f a b : tends f a -> a = b -> tends f b.
Proof. intros H <-. exact H. Qed.

Lemma tends_const c : tends (fun _ => c) c.
Proof. intros eps Heps. exists O. intros. now rewrite R_dist_eq. Qed.

Lemma tends_plus f g a b : tends f a -> tends g b -> tends (fun t => f t + g t) (a + b).
Proof. apply CV_plus. Qed.

Lemma tends_minus f g a b : tends f a -> tends g b -> tends (fun t => f t - g t) (a - b).
Proof. apply CV_minus. Qed.

Lemma tends_mult f g a b : tends f a -> tends g b -> tends (fun t => f t * g t) (a * b).
Proof. apply CV_mult. Qed.

Lemma tends_scale c f a : tends f a -> tends (fun t => c * f t) (c * a).
Proof. apply (tends_mult (fun _ => c)), tends_const. Qed.

Lemma sum_vanishes (f : R -> nat -> R) n :
  (forall k, tends (fun t => f t k) 0) -> tends (fun t => sum_below (f t) n) 0.
Proof.
  intros H. induction n; simpl; [apply tends_const |].
  apply tends_equals with (0 + 0); [now apply tends_plus | ring].
Qed.

Lemma tends_total {A} (f : R -> A -> R) limit items :
  (forall a, tends (fun t => f t a) (limit a)) -> tends (fun t => total (f t) items) (total limit items).
Proof. intros H. induction items; simpl; [apply tends_const | now apply tends_plus]. Qed.

Lemma eventually_beyond a : exists N, forall n, (N <= n)%nat -> a < INR n.
Proof.
  destruct (archimed a) as [above _]. exists (Z.to_nat (up a)). intros n Hn.
  rewrite INR_IZR_INZ. apply (Rlt_le_trans _ _ _ above), IZR_le. lia.
Qed.

Lemma vanishes_like_inverse f c : (forall t, 0 <= t -> 0 <= f t /\ t * f t <= c) -> tends f 0.
Proof.
  intros H eps Heps. destruct (eventually_beyond (c / eps)) as [N HN]. exists N. intros n Hn%HN.
  pose proof (pos_INR n) as Ht. destruct (H _ Ht). unfold R_dist. rewrite Rminus_0_r, Rabs_pos_eq by trivial.
  assert (c / eps * eps = c) by (field; lra). nra.
Qed.

Lemma falls_below f limit a y : tends f limit -> limit < y -> exists t, a < t /\ f t < y.
Proof.
  intros H Hy. destruct (H (y - limit)) as [M HM]; [lra |]. destruct (eventually_beyond a) as [N HN].
  exists (INR (Nat.max M N)). split; [apply HN, Nat.le_max_r |].
  destruct (Rabs_def2 _ _ (HM _ (Nat.le_max_l M N))). lra.
Qed.

Lemma below_limit f limit a y : tends f limit -> (forall t, a <= t -> y <= f t) -> y <= limit.
Proof.
  intros H Hy. apply Rnot_lt_le. intros Hlimit. destruct (falls_below f limit a y H Hlimit) as (t & Ht & ?).
  specialize (Hy t). lra.
Qed.

(* The intermediate value theorem, between a time and infinity. *)
Lemma passes_through f f' limit a y :
  (forall t, has_slope f t (f' t)) -> tends f limit -> limit < y < f a -> exists t, a <= t /\ f t = y.
Proof.
  intros Df H [Hlimit Ha]. destruct (falls_below f limit a y H Hlimit) as (b & Hab & Hb).
  destruct (IVT (fun t => y - f t) a b) as (t & Ht & E); [| lra .. | exists t; lra].
  intros t. apply derivable_continuous_pt. eexists. apply slope_minus; [apply slope_const | apply Df].
Qed.
