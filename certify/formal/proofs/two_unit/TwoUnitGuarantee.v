(* From prices to rates: a bound on the share throughout the region gives the guarantee of
   UniformStatement.v. A policy may post prices outside the valuations' range, but gains nothing. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement UniformStatement Sums TwoUnitRegion TwoUnitEnds.
Open Scope R_scope.

Lemma two_unit_revenue demand p :
  let x := demand (p 0%nat) in let y := demand (p 1%nat) in
  revenue 2 demand p = (x * p 0%nat + x * y * p 1%nat) / (1 + x + x * y / 2).
Proof. unfold revenue. simpl. f_equal; field. Qed.

Lemma two_unit_mean w : 0 < w 0%nat -> 0 < w 1%nat -> geometric_mean 2 w = mean_rate (w 0%nat) (w 1%nat).
Proof. intros. unfold geometric_mean, mean_rate. simpl. f_equal. field. nra. Qed.

Section Uniform.
Variables arrivals low high : R.
Hypothesis Harrivals : 0 < arrivals.
Hypothesis Hrange : 0 <= low < high.

Let demand := uniform_demand arrivals low high.
(* The rate w has the price [scale * (B - w)]. *)
Let scale := (high - low) / arrivals.
Let B := high / scale.

Lemma scale_facts : 0 < scale /\ scale * arrivals = high - low /\ scale * B = high.
Proof.
  assert (0 < scale) by (apply Rdiv_lt_0_compat; lra).
  repeat split; [| unfold scale | unfold B]; try field; lra.
Qed.

Lemma demand_cases p :
  p < low /\ demand p = arrivals \/ high < p /\ demand p = 0 \/ low <= p <= high /\ p = scale * (B - demand p).
Proof.
  destruct scale_facts as (_ & Eall & Etop). unfold demand, uniform_demand. set (z := _ / _).
  assert (E : p = high - z * (high - low)) by (unfold z; field; lra).
  destruct (Rlt_dec 1 z); [left | right; destruct (Rlt_dec z 0); [left | right]].
  - rewrite Rmax_right, Rmin_left by lra. nra.
  - rewrite Rmax_left, Rmin_right by lra. nra.
  - rewrite Rmax_right, Rmin_right by lra. split; [nra | rewrite <- Eall in E; lra].
Qed.

Lemma demand_facts p : 0 <= demand p <= arrivals /\ demand p * p <= demand p * (scale * (B - demand p)).
Proof. destruct scale_facts as (? & ? & ?), (demand_cases p) as [[? ->] | [[? ->] | [? E]]]; nra. Qed.

Lemma price_of_rate w : 0 <= w <= arrivals -> low <= scale * (B - w) <= high /\ demand (scale * (B - w)) = w.
Proof.
  intros Hw. destruct scale_facts as (? & ? & ?). assert (low <= scale * (B - w) <= high) by nra.
  destruct (demand_cases (scale * (B - w))) as [? | [? | ?]]; nra.
Qed.

Lemma revenue_at_most p : revenue 2 demand p <= scale * policy_revenue B (demand (p 0%nat)) (demand (p 1%nat)).
Proof.
  rewrite two_unit_revenue.
  destruct (demand_facts (p 0%nat)) as [Hx ?], (demand_facts (p 1%nat)) as [Hy second].
  apply (Rmult_le_compat_l _ _ _ (proj1 Hx)) in second. pose proof (Rmult_le_pos _ _ (proj1 Hx) (proj1 Hy)).
  unfold policy_revenue, Rdiv. rewrite <- (Rmult_assoc scale).
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat |]; lra.
Qed.

(* The policy that sells at the rates u and v. *)
Definition prices_for (u v : R) (i : nat) : R := scale * (B - match i with O => u | _ => v end).

Lemma prices_for_earn u v : 0 <= u <= arrivals -> 0 <= v <= arrivals ->
  (forall i, 0 <= prices_for u v i) /\ revenue 2 demand (prices_for u v) = scale * policy_revenue B u v.
Proof.
  intros [? Eu]%price_of_rate [? Ev]%price_of_rate. split; [intros []; unfold prices_for; lra |].
  rewrite two_unit_revenue. unfold prices_for. rewrite Eu, Ev. unfold policy_revenue, Rdiv. ring.
Qed.

(* The best prices bring the best rates, and earn all that those rates can. *)
Lemma best_policy_rates p : best_policy 2 demand p ->
  let x := demand (p 0%nat) in let y := demand (p 1%nat) in
  best_rates B arrivals x y /\ revenue 2 demand p = scale * policy_revenue B x y.
Proof.
  intros [_ best] x y. pose proof (revenue_at_most p) as upper. fold x y in upper.
  assert (lower : forall u v, 0 <= u <= arrivals -> 0 <= v <= arrivals ->
            scale * policy_revenue B u v <= revenue 2 demand p).
  { intros u v Hu Hv. destruct (prices_for_earn u v Hu Hv) as [? <-]. now apply best. }
  assert (Hx : 0 <= x <= arrivals) by apply demand_facts.
  assert (Hy : 0 <= y <= arrivals) by apply demand_facts.
  split; [| specialize (lower x y Hx Hy); lra]. repeat split; try lra.
  intros u v Hu Hv. specialize (lower u v Hu Hv). apply (Rmult_le_reg_l _ _ _ (proj1 scale_facts)). lra.
Qed.

Lemma fixed_price_revenue q : low <= q <= high ->
  let w := demand q in revenue 2 demand (fun _ => q) = scale * (w * (B - w) * served w).
Proof.
  intros Hq w. rewrite two_unit_revenue. fold w. destruct (demand_cases q) as [? | [? | [_ E]]]; [lra | lra |].
  fold w in E. clearbody w. rewrite E. unfold served. lra.
Qed.

Lemma uniform_guarantee bound p q : bound <= 1 ->
  (forall x y, in_region x y -> (low = 0 -> on_edge x y) -> bound <= share_at x y) ->
  best_policy 2 demand p -> low <= q <= high -> demand q = geometric_mean 2 (fun i => demand (p i)) ->
  bound * revenue 2 demand p <= revenue 2 demand (fun _ => q).
Proof.
  intros Hbound Hshare [Hbest ->]%best_policy_rates Hq Hmean. destruct scale_facts as (Hscale & Eall & Etop).
  assert (Hmost : 0 < arrivals <= B) by nra. destruct (best_sells _ _ _ _ Hmost Hbest) as [Hg Hx].
  destruct (static_or_in_region _ _ _ _ Hmost Hbest) as [Hy cases].
  rewrite fixed_price_revenue, Hmean, two_unit_mean by assumption.
  set (x := demand (p 0%nat)) in *. set (y := demand (p 1%nat)) in *.
  assert (exists share, bound <= share /\
    mean_rate x y * (B - mean_rate x y) * served (mean_rate x y) = share * policy_revenue B x y)
    as (share & Hle & ->).
  { destruct cases as [E | (Hregion & Eg & EB & edge)].
    - exists 1. rewrite E. pose proof (mean_rate_between x x ltac:(lra)). replace (mean_rate x x) with x by lra.
      unfold served, policy_revenue. lra.
    - exists (share_at x y). split; [apply (Hshare x y Hregion); intros; apply edge; nra |].
      unfold share_at. rewrite <- EB, <- Eg. field. lra. }
  apply (Rmult_le_compat_r (scale * policy_revenue B x y)) in Hle; [| apply Rmult_le_pos]; lra.
Qed.
End Uniform.

Theorem region_gives_guarantee bound low : 0 <= low -> bound <= 1 ->
  (forall x y, in_region x y -> (low = 0 -> on_edge x y) -> bound <= share_at x y) ->
  two_unit_guarantee bound low.
Proof. intros Hlow Hbound Hshare arrivals high p q Harrivals Hhigh. now apply uniform_guarantee. Qed.
