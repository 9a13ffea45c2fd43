(* A value function that is linear across a step of the clock bounds the reward earned in that step. *)
From Coq Require Import Reals Lra List.
From Certify Require Import DynamicStatement Calculus Survivors Steady Clock.
Open Scope R_scope.

Section ValueFunction.
Context {system : System}.

(* When the clock shows tau, the expected value of W at the count is at least a. The clock shows 0 only in
   the limit, and the count is then 0. *)
Definition worth (tau : R) (W : nat -> R) (a : R) : Prop :=
  (0 < tau /\ exists t, 0 <= t /\ clock t = tau /\ a <= mean t W) \/ (tau = 0 /\ a <= W O).

(* The step leads back from tau to tau - h. At tau - u, the value function is W + u * slope. *)
Variables (tau h : R) (W slope : nat -> R) (reward : moment -> R).

(* Whatever the count is, the slope pays for the reward and for the value that sales add. *)
Hypothesis slope_suffices : forall m n u, In m moments -> (n <= length (state m))%nat -> 0 <= u <= h ->
  reward m + sale_rate m * (increment W n + u * increment slope n) <= slope n.

Lemma mean_slope_suffices t u : 0 <= t -> 0 <= u <= h ->
  average reward + inflow t W + u * inflow t slope <= mean t slope.
Proof.
  intros Ht Hu. unfold inflow, mean. rewrite <- average_scale, <- !average_plus. apply average_le.
  intros m Hm.
  set (added n := increment W n + u * increment slope n).
  assert (H : reward m <= expect t (state m) (fun n => slope n - sale_rate m * added n)).
  { apply expect_at_least; [exact Ht |]. intros n Hn. specialize (slope_suffices m n u Hm Hn Hu).
    unfold added. lra. }
  rewrite (expect_linear t 1 (- sale_rate m) _ slope added) in H by (intros; ring).
  rewrite (expect_linear t 1 u _ (increment W) (increment slope) added) in H by (intros; unfold added; ring).
  lra.
Qed.

(* The expected value at the time t, less the reward that the step has earned by then. *)
Definition surplus (t : R) : R := mean t W + (tau - clock t) * (mean t slope - average reward).

(* Within the step, the derivative of the surplus is not negative. *)
Lemma surplus_rises s t : 0 <= s <= t -> clock s = tau -> tau - h <= clock t -> mean s W <= surplus t.
Proof.
  intros [Hs Hst] starts ends. replace (mean s W) with (surplus s) by (unfold surplus; rewrite starts; ring).
  enough (0 - 0 <= surplus t - surplus s) by lra.
  apply (slope_compares (fun _ => 0) surplus (fun _ => 0) (fun r =>
    clock_speed r * (mean r slope - (average reward + inflow r W + (tau - clock r) * inflow r slope)))
      s t Hst).
  - apply slope_const.
  - intros r. unfold surplus. eapply slope_equals.
    + apply slope_plus; [apply forward_equation |].
      apply slope_mult; apply slope_minus; auto using slope_const, clock_slope, forward_equation.
    + cbv beta. ring.
  - intros r Hr. pose proof (clock_falls s r). pose proof (clock_falls r t).
    apply Rmult_le_pos; [apply clock_speed_nonneg; lra |]. pose proof (mean_slope_suffices r (tau - clock r)).
    lra.
Qed.

(* A step adds its reward to the worth. It ends at a finite time or, if the clock reaches 0, in the limit. *)
Theorem worth_after_step W' a : 0 < h <= tau -> (forall n, W' n = W n + h * slope n) ->
  worth tau W a -> worth (tau - h) W' (a + h * average reward).
Proof.
  intros [Hh [Htau | Htau]] HW' [(_ & s & Hs & starts & Ha) | [? _]]; try lra.
  - left. split; [lra |].
    destruct (passes_through clock _ 0 s (tau - h) clock_slope clock_vanishes) as (t & Ht & ends); [lra |].
    exists t. repeat split; [lra | exact ends |].
    replace (mean t W') with (mean t W + h * mean t slope).
    + pose proof (surplus_rises s t) as H. unfold surplus in H. rewrite ends in H. lra.
    + unfold mean. rewrite <- average_scale, <- average_plus. apply average_ext. intros m.
      rewrite (expect_linear t 1 h _ W slope W') by (intros; rewrite HW'; ring). ring.
  - right. split; [lra |]. rewrite HW'.
    enough (mean s W <= W O + (tau - 0) * (slope O - average reward)) by nra.
    apply (below_limit surplus _ s).
    + unfold surplus. apply tends_plus; [apply mean_tends |].
      apply tends_mult; apply tends_minus; auto using tends_const, clock_vanishes, mean_tends.
    + intros t Ht. pose proof (clock_nonneg t). apply surplus_rises; lra.
Qed.
End ValueFunction.
