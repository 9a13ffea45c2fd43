(* Two units and a linear demand: where the best policy's rates lie. Money is scaled so that the
   rate w has the price B - w, for w from 0 to [most]. The policy sells at the rate x while no
   unit is busy, and at the rate y while one is. See docs/two-unit.md, "The region". *)
From Coq Require Import Reals Lra.
Open Scope R_scope.

(* The long-run revenue. The stationary weights of 0, 1 and 2 busy units are 1, x and x * y / 2. *)
Definition policy_revenue (B x y : R) : R := (x * (B - x) + x * y * (B - y)) / (1 + x + x * y / 2).

Definition best_rates (B most x y : R) : Prop :=
  0 <= x <= most /\ 0 <= y <= most /\
  forall u v, 0 <= u <= most -> 0 <= v <= most -> policy_revenue B u v <= policy_revenue B x y.

(* Unless the best policy is static, its rates determine its revenue, and B. *)
Definition best_revenue (x y : R) : R := 2 * x * (y * y + 2 * y - x) / (x + 2).
Definition top_price (x y : R) : R := best_revenue x y / 2 + 2 * y.

Definition in_region (x y : R) : Prop := 0 < y <= x /\ x * x <= best_revenue x y.

(* The paper's curve, on which the rates lie if the valuations start at 0. *)
Definition on_edge (x y : R) : Prop := best_revenue x y = x * x.

(* What is true where u * (A - u) is greatest, for u from 0 to [most]. *)
Lemma parabola_peak A most x : 0 <= x <= most ->
  (forall u, 0 <= u <= most -> u * (A - u) <= x * (A - x)) ->
  (0 < x -> 2 * x <= A) /\ (x < most -> A <= 2 * x).
Proof.
  intros Hx peak. split; intros inside; apply Rnot_lt_le; intros H.
  - destruct (Rle_dec 0 A); [specialize (peak (A / 2)) | specialize (peak 0)]; nra.
  - destruct (Rle_dec (A / 2) most); [specialize (peak (A / 2)) | specialize (peak most)]; nra.
Qed.

(* How far a policy earns more than g, times the sum of its stationary weights. *)
Definition surplus (B g x y : R) : R := x * (B - g + y * (B - g / 2 - y) - x) - g.

Lemma surplus_sign B g x y : 0 <= x -> 0 <= y ->
  exists total, 0 < total /\ surplus B g x y = (policy_revenue B x y - g) * total.
Proof. intros Hx Hy. exists (1 + x + x * y / 2). unfold surplus, policy_revenue. split; [| field]; nra. Qed.

Section Best.
Variables B most x y : R.
Hypothesis Hmost : 0 < most <= B.
Hypothesis Hbest : best_rates B most x y.

Let g := policy_revenue B x y.

Lemma no_surplus u v : 0 <= u <= most -> 0 <= v <= most -> surplus B g u v <= 0.
Proof.
  intros Hu Hv. destruct (surplus_sign B g u v) as (total & ? & ->); [lra | lra |].
  pose proof (proj2 (proj2 Hbest) u v Hu Hv) as H0. fold g in H0. nra.
Qed.

Lemma best_surplus : surplus B g x y = 0.
Proof. destruct (surplus_sign B g x y) as (total & _ & ->); [apply Hbest | apply Hbest | unfold g; ring]. Qed.

Lemma best_sells : 0 < g /\ 0 < x.
Proof.
  pose proof (no_surplus (most / 2) 0 ltac:(lra) ltac:(lra)) as some. pose proof best_surplus as zero.
  unfold surplus in *. assert (0 < most * (B - most / 2)) by nra. assert (0 < g) by nra.
  destruct Hbest as ([[? | E] _] & _); [| rewrite <- E in zero]; lra.
Qed.

(* The Bellman equation: each rate is the peak of a parabola. *)
Lemma both_peaks :
  let A1 := B - g / 2 in let A0 := B - g + y * (A1 - y) in
  g = x * (A0 - x) /\ 2 * x <= A0 /\ (x < most -> A0 <= 2 * x) /\
  (0 < y -> 2 * y <= A1) /\ (y < most -> A1 <= 2 * y).
Proof.
  intros A1 A0. destruct best_sells as [_ Hx0]. pose proof Hbest as (Hx & Hy & _).
  pose proof best_surplus as zero. unfold surplus in zero. fold A1 A0 in zero.
  destruct (parabola_peak A0 most x Hx); [| destruct (parabola_peak A1 most y Hy); [| lra]]; intros u Hu.
  - pose proof (no_surplus u y Hu Hy) as other. unfold surplus in other. fold A1 A0 in other. lra.
  - pose proof (no_surplus x u Hx Hu) as other. unfold surplus in other. fold A1 in other.
    unfold A0 in zero. apply (Rmult_le_reg_l _ _ _ Hx0). lra.
Qed.

(* [most = B] says that the valuations start at 0. *)
Theorem static_or_in_region : 0 < y /\
  (y = x \/ in_region x y /\ g = best_revenue x y /\ B = top_price x y /\ (most = B -> on_edge x y)).
Proof.
  destruct best_sells as [Hg Hx0], Hbest as (Hx & Hy & _).
  destruct both_peaks as (Eg & x_rises & x_falls & y_rises & y_falls).
  set (gain := y * (B - g / 2 - y)) in *.
  assert (Hy0 : 0 < y).
  { destruct Hy as [[? | E] _]; [assumption |]. assert (gain = 0) by (unfold gain; rewrite <- E; ring). lra. }
  specialize (y_rises Hy0). assert (y * y <= gain) by (unfold gain; nra).
  assert (Hyx : y <= x).
  { apply Rnot_lt_le. intros Hxy. assert (g <= x * x) by nra. assert (x * x < y * y) by nra. lra. }
  split; [exact Hy0 |]. destruct Hyx as [Hyx | ?]; [right | now left].
  assert (EB : B = g / 2 + 2 * y) by lra. assert (Egain : gain = y * y) by (unfold gain; nra).
  assert (Hsquare : x * x <= g) by nra.
  assert (E : g = best_revenue x y).
  { apply Rmult_eq_reg_r with (x + 2); [| lra]. unfold best_revenue. field_simplify; [| lra].
    rewrite Egain, EB in Eg. lra. }
  unfold in_region, top_price, on_edge. rewrite <- E. repeat split; try lra.
  intros E0. assert (x < most); [| nra]. assert (y * y < x * x) by nra. lra.
Qed.
End Best.
