(* A feasible line (a, b) bounds f_C on a cell, which is an interval of occupancies from l to r.
   Write A_C for [carried C], and W(d) for A_C at the rate v with u(v) = b + a / d. The paper's
   monotone rule asks for W(l) >= x * r. The chord rule asks only for W(d) >= x * d at both ends. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import AlphaStatement Sums Convexity Erlang DeformedLog EntropyProgram.
Open Scope R_scope.

Section Cells.
Variables (alpha x a b : R) (C : nat).
Notation u := (deformed_log alpha).

(* W(d) >= needed. The rate may be rounded down. *)
Definition carries (d needed : R) : Prop := exists v, 0 < v /\ u v <= b + a / d /\ needed <= carried C v.

Hypothesis Hx : 0 < x.
Hypothesis Hline : feasible alpha C a b.

(* The line makes the mean rate of a policy at least the rate at the cell's left end. *)
Lemma mean_rate_rises l d low v : 0 < l <= d -> 0 < low -> 0 < v ->
  u low <= b + a / l -> a + b * d <= d * u v -> low <= v.
Proof.
  intros Hd Hlow Hv Hl Hmean. apply (deformed_log_le alpha); [exact Hlow | exact Hv |].
  pose proof (feasible_intercept _ _ _ _ Hline).
  assert (a / l <= (u v - b) / 1); [| lra]. apply Rle_trans with (a / d); apply div_le_div; nra.
Qed.

(* The paper's rule. W rises with d, so W(d) >= W(l) >= x * r >= x * d throughout the cell. *)
Theorem monotone_rule l r d : carries l (x * r) -> 0 < l -> l <= d <= r -> ratio_at_least alpha C x d.
Proof.
  intros (low & Hlow & Hlevel & Hcarried) Hl Hd w v Hw E Hv Hmean.
  pose proof (weak_duality _ _ _ _ w Hline Hw) as dual. rewrite E in dual.
  assert (low <= v) by (apply (mean_rate_rises l d); lra).
  pose proof (carried_increases C low v ltac:(lra)). nra.
Qed.

(* On the demand whose price is b - u(v), the fixed rate v earns the share x of -a. *)
Definition earns_share (v : R) : Prop := x * - a <= carried C v * (b - u v).

Lemma end_earns_share d v : 0 < d -> u v <= b + a / d -> x * d <= carried C v -> earns_share v.
Proof.
  intros Hd Hlevel Hcarried. pose proof (feasible_intercept _ _ _ _ Hline). unfold earns_share.
  replace (x * - a) with (x * d * (- a / d)) by (field; lra).
  apply Rmult_le_compat; [nra | apply div_nonneg | |]; lra.
Qed.

(* Divided by the service level, [earns_share] compares a convex function with a concave one. *)
Lemma earns_share_iff n v : C = S n -> 0 < v ->
  earns_share v <-> x * - a * (1 + v * blocking n v * / INR (S n)) <= v * b - v * u v.
Proof.
  intros E Hv. unfold earns_share. rewrite E. pose proof (INR_S_pos n) as HC.
  pose proof (denominator_pos n v ltac:(lra)) as Hden. pose proof (Rdiv_lt_0_compat _ _ HC Hden) as Hservice.
  set (level := INR (S n) / _) in Hservice.
  replace (carried (S n) v) with (v * level) by (unfold carried, level; cbn [blocking]; field; lra).
  replace (x * - a) with (x * - a * (1 + v * blocking n v * / INR (S n)) * level) at 1 by (unfold level; field; lra).
  set (needed := x * - a * _). split; nra.
Qed.

Hypothesis Halpha : 0 < alpha.
Hypothesis HC : (1 <= C)%nat.

(* The rates that earn the share form an interval. *)
Lemma earns_share_between low high v : 0 < low -> low <= v < high ->
  earns_share low -> earns_share high -> earns_share v.
Proof.
  intros Hlow Hv. assert (E : C = S (pred C)) by lia. set (n := pred C) in *.
  rewrite !(earns_share_iff n _ E) by lra. intros at_low at_high.
  set (t := (high - v) / (high - low)). assert (mix : v = t * low + (1 - t) * high) by (unfold t; field; lra).
  assert (Ht : 0 <= t <= 1) by nra. clearbody t.
  pose proof (lost_convex n low high t Hlow ltac:(lra) Ht) as lost.
  pose proof (deformed_entropy_convex alpha Halpha low high t Hlow ltac:(lra) Ht).
  pose proof (feasible_intercept _ _ _ _ Hline).
  apply (Rmult_le_compat_l (x * - a / INR (S n))) in lost; [| apply div_nonneg; [nra | apply INR_S_pos]].
  apply (Rmult_le_compat_l t) in at_low; [| lra]. apply (Rmult_le_compat_l (1 - t)) in at_high; [| lra].
  subst v. lra.
Qed.

(* This project's rule. The rates at both ends of the cell earn the share, so a mean rate between
   them does too; and a higher mean rate already sells x * r. *)
Theorem chord_rule l r d : carries l (x * l) -> carries r (x * r) -> 0 < l -> l <= d <= r ->
  ratio_at_least alpha C x d.
Proof.
  intros (low & Hlow & low_level & low_carries) (high & Hhigh & high_level & high_carries) Hl Hd w v Hw E Hv Hmean.
  pose proof (weak_duality _ _ _ _ w Hline Hw) as dual. rewrite E in dual.
  destruct (Rle_lt_dec high v) as [above | between].
  - pose proof (carried_increases C high v ltac:(lra)). nra.
  - assert (low <= v) by (apply (mean_rate_rises l d); lra).
    assert (earns : earns_share v).
    { apply (earns_share_between low high); [lra | lra | apply (end_earns_share l) | apply (end_earns_share r)]; lra. }
    pose proof (deformed_log_increasing alpha v high ltac:(lra)). pose proof (feasible_intercept _ _ _ _ Hline).
    pose proof (div_nonneg (- a) r ltac:(lra) ltac:(lra)).
    apply Rmult_le_reg_r with (b - u v); [lra |]. unfold earns_share in earns.
    assert (d * (b - u v) <= - a) by lra. nra.
Qed.
End Cells.
