(* The region in the certificate's coordinates (x, t), where t runs from 0 on the paper's curve to
   1 at y = x. The share is rewritten so that little cancels, which keeps its enclosures tight. *)
From Coq Require Import Reals Lra.
From Certify Require Import Sums TwoUnitRegion TwoUnitEnds.
Open Scope R_scope.

(* The quotient y / x at the point (x, t). *)
Definition quotient (x t : R) : R :=
  let u := 1 / x in 1 - (1 - t) / (1 + u + sqrt (u * (u + 2) + 1 / 2)) / 2.

(* The share, from x and the quotient q. [lift] is the geometric mean rate over y. *)
Definition ratio (x q : R) : R :=
  let y := q * x in
  let lift := exp (0 - ln q / (1 + y)) in
  let w := lift * y in
  let excess := (2 - lift) * q * (1 / x) * (1 + 1 / (1 + x)) / (q * q - (1 - q) * (1 - q) / (1 + x)) in
  (1 + excess) / (1 + (1 + 2 / w) / (1 + w)).

Lemma ratio_is_share x y : in_region x y -> ratio x (y / x) = share_at x y.
Proof.
  intros (Hy & _ & _ & _ & Hedge)%region_facts. destruct (mean_rate_between x y Hy) as [Hw _].
  unfold ratio, share_at. cbv zeta. replace (y / x * x) with y by (field; lra).
  replace (exp _) with (mean_rate x y / y).
  - set (w := mean_rate x y) in *. assert (0 < y * y + 2 * y - x) by nra.
    assert (0 < x * (y * y + 2 * y - x)) by (apply Rmult_lt_0_compat; lra). assert (0 < w * w) by nra.
    unfold top_price, served, best_revenue. field. repeat split; lra.
  - unfold mean_rate, Rdiv. pose proof (Rinv_0_lt_compat x ltac:(lra)).
    rewrite ln_mult, ln_Rinv by lra. rewrite <- (exp_ln y) at 4 by lra. rewrite <- exp_Ropp, <- exp_plus.
    f_equal. field. lra.
Qed.

(* Every point of the region has coordinates, and those on the paper's curve have t = 0. *)
Lemma region_coordinates x y : in_region x y ->
  exists t, 0 <= t <= 1 /\ quotient x t = y / x /\ (on_edge x y -> t = 0).
Proof.
  intros (Hy & _ & _ & _ & Hedge)%region_facts. unfold quotient. cbv zeta.
  set (u := 1 / x). set (q := y / x). assert (Hu : 0 < u) by (apply Rdiv_lt_0_compat; lra).
  assert (Hq : 0 < q <= 1).
  { split; [apply Rdiv_lt_0_compat; lra |]. replace 1 with (1 / 1) by field. apply div_le_div; lra. }
  pose proof (sqrt_sqrt (u * (u + 2) + 1 / 2) ltac:(nra)) as Es.
  pose proof (sqrt_pos (u * (u + 2) + 1 / 2)) as Hs. set (s := sqrt _) in *.
  assert (gap : (q + u) * (q + u) - s * s = ((y + 1) * (y + 1) - (x * x / 2 + 2 * x + 1)) / (x * x))
    by (rewrite Es; unfold q, u; field; lra).
  assert (above : s <= q + u).
  { apply Rsqr_incr_0_var; [| lra]. unfold Rsqr. apply Rge_le, Rminus_ge, Rle_ge. rewrite gap.
    apply div_nonneg; [| apply Rmult_lt_0_compat]; lra. }
  exists (2 * (q + u - s) * (1 + u + s)).
  assert (E : 2 * (q + u - s) * (1 + u + s) = 1 - 2 * ((1 - q) * (1 + u + s))) by lra.
  repeat split.
  - apply Rmult_le_pos; lra.
  - assert (0 <= (1 - q) * (1 + u + s)) by (apply Rmult_le_pos; lra). lra.
  - rewrite E. field. lra.
  - unfold on_edge. intros edge. replace (q + u) with s; [ring |]. apply Rsqr_inj; [lra | lra |].
    replace (_ / (x * x)) with ((best_revenue x y - x * x) * (x + 2) / (2 * x * x * x)) in gap
      by (unfold best_revenue; field; lra).
    rewrite edge in gap. unfold Rsqr. lra.
Qed.
