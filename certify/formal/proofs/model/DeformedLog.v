(* The deformed logarithm u = [deformed_log alpha] of AlphaStatement.v, which is ln at alpha = 1.
   For alpha > 0 this file proves that u increases and that v * u(v) is convex, and it finds the
   largest value of v * (s - u(v)). MHR valuations are one case of every lemma. *)
From Coq Require Import Reals Lra.
From Certify Require Import AlphaStatement Convexity.
Open Scope R_scope.

Lemma deformed_log_1 w : deformed_log 1 w = ln w.
Proof. unfold deformed_log. now destruct Req_EM_T. Qed.

Section DeformedLog.
Variable alpha : R.
Notation u := (deformed_log alpha).

(* If t = u(w), then [base t] is w to the power alpha - 1. So t is a value of u just if it is positive. *)
Definition base (t : R) : R := 1 + (alpha - 1) * t.

Lemma base_of_log w : base (u w) = Rpower w (alpha - 1).
Proof.
  unfold base, deformed_log. destruct Req_EM_T as [-> | ?]; [| field; lra].
  unfold Rpower. replace (1 - 1) with 0 by ring. rewrite !Rmult_0_l, exp_0. ring.
Qed.

Lemma base_of_log_pos w : 0 < base (u w).
Proof. rewrite base_of_log. apply exp_pos. Qed.

Lemma deformed_log_at_1 : u 1 = 0.
Proof. unfold deformed_log, Rpower. rewrite ln_1, Rmult_0_r, exp_0. destruct Req_EM_T; lra. Qed.

(* A change in the unit of rates changes u by an increasing affine map. *)
Lemma deformed_log_mult c w : 0 < c -> 0 < w -> u (c * w) = u c + base (u c) * u w.
Proof.
  intros Hc Hw. unfold base, deformed_log. destruct Req_EM_T as [-> | ?].
  - rewrite ln_mult by assumption. ring.
  - rewrite <- Rpower_mult_distr by assumption. field. lra.
Qed.

Lemma deformed_log_derivative w : 0 < w -> derivable_pt_lim u w (base (u w) / w).
Proof.
  intros Hw. pose proof (base_of_log w) as power. unfold deformed_log in *. destruct Req_EM_T as [E | ?].
  - eapply derivative_equals; [apply derivable_pt_lim_ln, Hw | unfold base; rewrite E; lra].
  - pose proof (derivable_pt_lim_power w (alpha - 1) Hw). eapply derivative_equals; [differentiate |].
    rewrite power. replace (alpha - 1 - 1) with (alpha - 1 + - (1)) by ring.
    rewrite (Rpower_plus (alpha - 1)), Rpower_Ropp, Rpower_1 by exact Hw. unfold Rsqr. field. lra.
Qed.

Lemma deformed_log_increasing v w : 0 < v < w -> u v < u w.
Proof.
  intros H. destruct (MVT_cor2 u (fun c => base (u c) / c) v w) as (c & E & Hc);
    [lra | intros; apply deformed_log_derivative; lra |].
  pose proof (Rdiv_lt_0_compat _ c (base_of_log_pos c) ltac:(lra)). nra.
Qed.

Lemma deformed_log_le v w : 0 < v -> 0 < w -> u v <= u w <-> v <= w.
Proof.
  intros Hv Hw. pose proof (deformed_log_increasing v w). pose proof (deformed_log_increasing w v).
  destruct (Req_dec v w) as [-> | ?]; lra.
Qed.

(** * The inverse *)

(* The rate w with u(w) = t, or 0 if there is none. *)
Definition deformed_exp (t : R) : R :=
  if Req_EM_T alpha 1 then exp t else if Rlt_dec 0 (base t) then Rpower (base t) (/ (alpha - 1)) else 0.

Lemma deformed_exp_inverts t : 0 < base t -> 0 < deformed_exp t /\ u (deformed_exp t) = t.
Proof.
  intros Ht. unfold deformed_exp, deformed_log. destruct Req_EM_T; [split; [apply exp_pos | apply ln_exp] |].
  destruct Rlt_dec; [| contradiction]. split; [apply exp_pos |].
  rewrite Rpower_mult, Rinv_l, Rpower_1 by lra. unfold base. field. lra.
Qed.

Lemma deformed_exp_vanishes t : base t <= 0 -> deformed_exp t = 0.
Proof.
  intros Ht. unfold deformed_exp. destruct Req_EM_T as [E | _]; [unfold base in Ht; rewrite E in Ht |].
  - lra.
  - destruct Rlt_dec; lra.
Qed.

Lemma deformed_exp_of_log w : 0 < w -> deformed_exp (u w) = w.
Proof.
  intros Hw. destruct (deformed_exp_inverts _ (base_of_log_pos w)) as [positive E].
  apply Rle_antisym; apply deformed_log_le; lra.
Qed.

(** * The surplus

   On the demand whose price is s - u(v) at the rate v, a seller earns v * (s - u(v)). The largest
   such amount is the surplus of s, which the docs write as psi(s). For alpha < 1 it can be infinite,
   so we only ever speak of bounds on it. *)

Definition surplus_at_most (s y : R) : Prop := forall v, 0 <= v -> v * (s - u v) <= y.

Lemma surplus_at_most_weaken s y z : surplus_at_most s y -> y <= z -> surplus_at_most s z.
Proof. intros H Hy v Hv. specialize (H v Hv). lra. Qed.

Hypothesis Halpha : 0 < alpha.

Lemma deformed_entropy_above_tangents : above_tangents (fun v => v * u v) (fun v => 1 + alpha * u v).
Proof.
  apply second_derivative_gives_tangents with (f'' := fun v => alpha * (base (u v) / v));
    intros v Hv; pose proof (deformed_log_derivative v Hv).
  - eapply derivative_equals; [differentiate | unfold base; field; lra].
  - eapply derivative_equals; [differentiate | cbv beta; ring].
  - pose proof (Rdiv_lt_0_compat _ v (base_of_log_pos v) Hv). nra.
Qed.

Lemma deformed_entropy_convex : convex (fun v => v * u v).
Proof. exact (tangents_give_convex _ _ deformed_entropy_above_tangents). Qed.

(* The rate w is the best one where s = 1 + alpha * u(w). *)
Lemma surplus_at_best_rate w : 0 < w -> surplus_at_most (1 + alpha * u w) (w * base (u w)).
Proof.
  intros Hw v [Hv | <-]; [| pose proof (base_of_log_pos w); nra].
  pose proof (deformed_entropy_above_tangents v w Hv Hw). unfold base. lra.
Qed.

(* The surplus in closed form, and the rate that earns it. *)
Lemma surplus_attained s : let t := (s - 1) / alpha in let w := deformed_exp t in
  0 < base t -> 0 < w /\ s - u w = base t /\ surplus_at_most s (w * base t).
Proof.
  intros t w Ht. destruct (deformed_exp_inverts t Ht) as [Hw E]. fold w in Hw, E.
  assert (Hs : s = 1 + alpha * t) by (unfold t; field; lra). clearbody w t.
  repeat split; [exact Hw | unfold base; lra |]. subst s t. now apply surplus_at_best_rate.
Qed.

(* For alpha > 1 the surplus falls to 0 with the base. This bound holds on both sides of that point. *)
Lemma surplus_near_zero s : 1 < alpha -> s <= 1 -> surplus_at_most s (Rmax 0 (base ((s - 1) / alpha))).
Proof.
  intros Hlarge Hs. pose proof (surplus_attained s) as attained. cbv zeta in attained.
  set (t := (s - 1) / alpha) in *. assert (E : s = 1 + alpha * t) by (unfold t; field; lra). clearbody t.
  destruct (Rlt_le_dec 0 (base t)) as [Ht | Ht].
  - destruct (attained Ht) as (Hw & price & best). apply (surplus_at_most_weaken _ _ _ best).
    assert (deformed_exp t <= 1).
    { apply deformed_log_le; [lra | lra |]. rewrite deformed_log_at_1, (proj2 (deformed_exp_inverts t Ht)). nra. }
    rewrite Rmax_right; nra.
  - intros v Hv. pose proof (base_of_log_pos v). rewrite Rmax_left by exact Ht. unfold base in *.
    assert (t < u v) by nra. assert (s <= u v) by lra. nra.
Qed.
End DeformedLog.
