(* The share that the geometric mean rate earns at a point (x, y) of the region, and bounds on it
   for small and for large x. See docs/two-unit.md, "The two ends". *)
From Coq Require Import Reals Lra.
From Certify Require Import Sums TwoUnitRegion.
Open Scope R_scope.

(* The flow-weighted geometric mean of the rates x and y. *)
Definition mean_rate (x y : R) : R := exp ((ln x + y * ln y) / (1 + y)).

(* The share of buyers who find one of two units idle, at the fixed rate w. *)
Definition served (w : R) : R := (1 + w) / (1 + w + w * w / 2).

(* The revenue of the fixed rate [mean_rate x y], over that of the best policy. *)
Definition share_at (x y : R) : R :=
  let w := mean_rate x y in w * (top_price x y - w) * served w / best_revenue x y.

Lemma le_div a b c : 0 < c -> a * c <= b -> a <= b / c.
Proof. intros Hc H. replace a with (a / 1) by field. apply div_le_div; lra. Qed.

(* The geometric mean lies between the two rates, and is at most their arithmetic mean. *)
Lemma mean_rate_between x y : 0 < y <= x ->
  y <= mean_rate x y <= x /\ mean_rate x y * (1 + y) <= x + y * y.
Proof.
  intros H. unfold mean_rate. set (l := _ / _).
  assert (E : l * (1 + y) = ln x + y * ln y) by (unfold l; field; lra).
  assert (tangent : forall c z, 0 < z -> exp c * (1 + (ln z - c)) <= z).
  { intros c z Hz. rewrite <- (exp_ln z Hz) at 2. replace (ln z) with (c + (ln z - c)) at 2 by ring.
    rewrite exp_plus. apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le]. }
  assert (below_mean : exp l * (1 + y) <= x + y * y).
  { pose proof (tangent l x ltac:(lra)).
    pose proof (Rmult_le_compat_l y _ _ ltac:(lra) (tangent l y (proj1 H))).
    apply (f_equal (Rmult (exp l))) in E. lra. }
  repeat split; [| nra | exact below_mean].
  assert (ln y <= ln x) by (destruct H as [? [? | ->]]; [left; now apply ln_increasing | lra]).
  assert (ln y <= l) by nra. pose proof (tangent (ln y) _ (exp_pos l)) as above.
  rewrite exp_ln, ln_exp in above by lra. nra.
Qed.

Lemma served_pos w : 0 <= w -> 0 < served w.
Proof. intros. apply Rdiv_lt_0_compat; nra. Qed.

Lemma served_decreases v w : 0 <= v <= w -> served w <= served v.
Proof.
  intros H. apply div_le_div; [nra | nra |].
  assert (0 <= (w - v) * (w + v + v * w)) by (apply Rmult_le_pos; nra). lra.
Qed.

Section Region.
Variables x y : R.
Hypothesis Hregion : in_region x y.

Let g := best_revenue x y.

Lemma region_facts : 0 < y <= x /\ 0 < g /\ x * x <= g /\
  g * (x + 2) <= 2 * y * y * (x + 1) /\ x * x / 2 + 2 * x + 1 <= (y + 1) * (y + 1).
Proof.
  destruct Hregion as [Hy Hg]. fold g in Hg.
  assert (E : g * (x + 2) = 2 * x * (y * y + 2 * y - x)) by (unfold g, best_revenue; field; lra).
  pose proof (pow2_ge_0 (x - y)). repeat split; try lra; [nra |].
  apply Rmult_le_reg_l with x; [lra |]. apply (Rmult_le_compat_r (x + 2)) in Hg; lra.
Qed.

Theorem low_end : x <= 3 -> served x <= share_at x y.
Proof.
  intros Hx. destruct region_facts as (Hy & Hg & Hsquare & Hupper & Hedge).
  destruct (mean_rate_between x y Hy) as [Hw _]. unfold share_at, top_price. fold g.
  set (w := mean_rate x y) in *.
  assert (near : x - x * x / 4 <= y).
  { apply Rplus_le_reg_r with 1, Rsqr_incr_0_var; [| lra]. unfold Rsqr.
    assert (0 <= x ^ 3 * (8 - x)) by (apply Rmult_le_pos; [apply pow_le |]; lra). lra. }
  assert (Hfar : x <= y * (x + 1)).
  { assert (0 <= x * x * (3 - x)) by (apply Rmult_le_pos; nra).
    apply (Rmult_le_compat_r (x + 1)) in near; lra. }
  assert (at_y : g * (2 - y) <= 2 * y * y).
  { apply Rmult_le_reg_r with (x + 1); [lra |]. apply (Rmult_le_compat_l g) in Hfar; lra. }
  assert (at_w : g <= w * (g / 2 + 2 * y - w)).
  { assert (0 <= (w - y) * (g / 2 + y - w)) by (apply Rmult_le_pos; lra). lra. }
  apply le_div; [exact Hg |]. rewrite Rmult_comm.
  apply Rmult_le_compat; [lra | left; apply served_pos; lra | exact at_w | apply served_decreases; lra].
Qed.

Theorem high_end : 2 <= x -> 1 - 2 * sqrt 2 / (x * x) <= share_at x y.
Proof.
  intros Hx. destruct region_facts as (Hy & Hg & _ & Hupper & Hedge).
  destruct (mean_rate_between x y Hy) as [Hw Hmean]. unfold share_at, top_price. fold g.
  pose proof (sqrt_sqrt 2 ltac:(lra)) as Er. pose proof (sqrt_pos 2).
  set (w := mean_rate x y) in *. set (r := sqrt 2) in *. assert (Hr : 1 < r < 2) by (clear - Er H; nra).
  assert (Hxy : x * x <= 2 * y * y) by (clear - Hedge Hy; lra).
  assert (Hry : x <= r * y).
  { apply Rsqr_incr_0_var; [| apply Rmult_le_pos; lra]. unfold Rsqr.
    replace (r * y * (r * y)) with (r * r * y * y) by ring. now rewrite Er. }
  assert (Hy1 : 1 < y) by (clear - Hry Hr Hx Hy; nra).
  assert (0 < y * y) by (apply Rmult_lt_0_compat; lra).
  assert (near : w <= y + (r - 1)) by (apply Rmult_le_reg_r with (1 + y); lra).
  assert (Hg2 : g <= 2 * y * y) by (apply Rmult_le_reg_r with (x + 2); lra).
  assert (load : (y - 1) / y <= w * (1 + w) / (2 + 2 * w + w * w)).
  { apply div_le_div; [lra | clear - Hw Hy; nra |].
    assert (0 <= (w - y) * (w + 2)) by (apply Rmult_le_pos; lra). lra. }
  assert (price : (y - (r - 1)) / (y * y) <= 2 * (2 * y - w) / g).
  { apply div_le_div; [lra | lra |].
    apply Rle_trans with ((2 * y - w) * (2 * y * y)); [apply Rmult_le_compat |]; lra. }
  replace (w * _ * _ / g) with (w * (1 + w) / (2 + 2 * w + w * w) * (1 + 2 * (2 * y - w) / g))
    by (unfold served; field; clear - Hw Hy Hg; nra).
  apply Rle_trans with ((y - 1) / y * (1 + (y - (r - 1)) / (y * y))).
  - replace (_ * (1 + _)) with (1 - r / (y * y) + (r - 1) / y ^ 3) by (field; lra).
    assert (0 <= (r - 1) / y ^ 3) by (apply div_nonneg; [| apply pow_lt]; lra).
    assert (r / (y * y) <= 2 * r / (x * x)); [| lra].
    apply div_le_div; [lra | apply Rmult_lt_0_compat; lra |]. apply (Rmult_le_compat_l r) in Hxy; lra.
  - assert (0 <= (y - (r - 1)) / (y * y)) by (apply div_nonneg; lra).
    apply Rmult_le_compat; [apply div_nonneg; lra | lra | exact load | lra].
Qed.
End Region.
