(* The power series of the exponential. Its partial sums bound it from below and, with a remainder,
   from above. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement Sums Calculus.
Open Scope R_scope.

(* t^j / j! *)
Definition exp_term (t : R) (j : nat) : R := weight (fun _ => t) j.

(* The sum of the first n terms. *)
Definition exp_series (n : nat) (t : R) : R := sum_below (exp_term t) n.

Lemma exp_term_S t j : exp_term t (S j) = exp_term t j * t * / INR (S j).
Proof. reflexivity. Qed.

Lemma exp_series_S n t : exp_series (S n) t = exp_series n t + exp_term t n.
Proof. reflexivity. Qed.

Lemma exp_term_slope j t : has_slope (fun t => exp_term t (S j)) t (exp_term t j).
Proof.
  assert (product : forall i d, has_slope (fun t => exp_term t i) t d ->
    has_slope (fun t => exp_term t (S i)) t ((d * t + exp_term t i) / INR (S i))).
  { intros i d H. eapply slope_equals.
    - apply (slope_mult (fun t => exp_term t i * t)); [| apply slope_const].
      apply slope_mult; [exact H | apply derivable_pt_lim_id].
    - lra. }
  induction j as [| j IH]; (eapply slope_equals; [apply product |]).
  - apply (slope_const 1).
  - simpl. field.
  - exact IH.
  - pose proof (INR_S_pos j). rewrite exp_term_S, (S_INR (S j)). field. lra.
Qed.

Lemma exp_series_slope n t : has_slope (exp_series (S n)) t (exp_series n t).
Proof.
  induction n as [| n IH]; [apply (slope_const (0 + 1)) |].
  exact (slope_plus _ _ _ _ _ IH (exp_term_slope n t)).
Qed.

Lemma exp_series_at_0 n : exp_series (S n) 0 = 1.
Proof. induction n as [| n IH]; [cbn; ring | rewrite exp_series_S, IH, exp_term_S; ring]. Qed.

Lemma exp_series_nonneg n t : 0 <= t -> 0 <= exp_series n t.
Proof. intros Ht. apply sum_nonneg. intros j. now apply weight_nonneg. Qed.

Lemma exp_series_shift n t : 0 <= t -> t * exp_series n t <= INR n * exp_series (S n) t.
Proof.
  intros Ht. induction n as [| n IH]; [cbn; lra |]. pose proof (exp_series_nonneg (S n) t Ht).
  pose proof (flow_balance (fun _ => t) n : exp_term t n * t = _ * exp_term t (S n)).
  rewrite (exp_series_S (S n)). rewrite exp_series_S at 1. rewrite S_INR in *. lra.
Qed.

Lemma exp_series_below n : forall t, 0 <= t -> exp_series n t <= exp t.
Proof.
  induction n as [| n IH]; intros t Ht; [apply Rlt_le, exp_pos |].
  pose proof (slope_compares _ _ _ _ 0 t Ht (exp_series_slope n) derivable_pt_lim_exp
                (fun u Hu => IH u (proj1 Hu))) as H.
  rewrite exp_series_at_0, exp_0 in H. lra.
Qed.

(* For small t, the remainder is at most twice its first term. *)
Lemma exp_series_above n : forall t, 0 <= t <= / 2 -> exp t <= exp_series n t + 2 * exp_term t n.
Proof.
  induction n as [| n IH]; intros t Ht.
  - pose proof (exp_ineq1_le (- t)). pose proof (exp_pos t).
    assert (exp t * exp (- t) = 1) by (rewrite exp_Ropp; field; lra). cbn. nra.
  - assert (H := slope_compares _ _ _ _ 0 t (proj1 Ht) derivable_pt_lim_exp
      (fun u => slope_plus _ _ u _ _ (exp_series_slope n u) (slope_scale 2 _ u _ (exp_term_slope n u)))).
    cbv beta in H. rewrite exp_series_at_0, exp_0, (exp_term_S 0) in H.
    lapply H; [lra | intros; apply IH; lra].
Qed.
