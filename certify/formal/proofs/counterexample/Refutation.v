(* When a share is refuted. On the demand whose price is b - u(v) at the rate v per unit, one tangent
   of 1 / service puts a ceiling on what every fixed price earns. If a policy earns more than the
   ceiling divided by x, then x is refuted, in the sense of AlphaStatement.v and, at alpha = 1, in that
   of Statement.v. *)
From Coq Require Import Reals Lra Lia FunctionalExtensionality.
From Certify Require Import Statement AlphaStatement Sums Erlang Service DeformedLog Offers Earnings ParetoDemand.
Open Scope R_scope.

Section Refutation.
Variable alpha : R.
Notation u := (deformed_log alpha).

(* With K units, every fixed rate earns less than h per unit. *)
Definition static_ceiling (K : Z) (b h : R) : Prop := 0 < h /\ forall r, 0 < r -> r * service K r * (b - u r) < h.

Lemma tangent_gives_ceiling K b h v y : (1 <= K)%Z -> 0 < h -> 0 < v ->
  let slope := inverse_service_slope K v in
  surplus_at_most alpha (b - h * slope) y -> y < h * (/ service K v - v * slope) -> static_ceiling K b h.
Proof.
  intros HK Hh Hv slope best Hy. split; [exact Hh |]. intros r Hr. specialize (best r (Rlt_le _ _ Hr)).
  pose proof (inverse_service_above_tangents K HK r v Hr Hv) as tangent. fold slope in tangent.
  apply (Rmult_le_compat_l h) in tangent; [| lra]. destruct (service_bounds K r HK Hr) as [Hservice _].
  assert (r * (b - u r) < h * / service K r) by lra.
  replace h with (h * / service K r * service K r) by (field; lra). nra.
Qed.

(* A ceiling may be raised, and it holds for fewer units too. *)
Lemma static_ceiling_weaken K L b h higher : (1 <= K <= L)%Z -> h <= higher ->
  static_ceiling L b h -> static_ceiling K b higher.
Proof.
  intros HK Hhigher [Hh H]. split; [lra |]. intros r Hr. specialize (H r Hr).
  pose proof (service_improves_with_scale K L r HK Hr). pose proof (service_bounds K r (proj1 HK) Hr).
  assert (0 < r * service K r <= r * service L r) by nra. destruct (Rle_dec 0 (b - u r)); nra.
Qed.

(* Some policy for C units, whose rates v per unit need no negative price, earns so much that the
   share x of it is a ceiling. *)
Definition beaten (x : R) (C : nat) : Prop := (1 <= C)%nat /\ exists b v cap,
  (forall i, 0 < v i <= cap /\ u (v i) <= b) /\
  static_ceiling (Z.of_nat C) b (x * earnings alpha C b (fun i => INR C * v i)).

(* This holds for any demand that follows the curve at the policy's prices, and never exceeds it. *)
Lemma ceiling_refutes x C b v demand : (1 <= C)%nat ->
  (forall i, demand (b - u (v i)) = INR C * v i) ->
  (forall q, demand q = 0 \/ exists r, 0 < r /\ q <= b - u r /\ demand q = INR C * r) ->
  static_ceiling (Z.of_nat C) b (x * earnings alpha C b (fun i => INR C * v i)) ->
  forall q, revenue C demand (fun _ => q) < x * revenue C demand (fun i => b - u (v i)).
Proof.
  intros HC follows bounded [positive ceiling] q. pose proof (lt_0_INR C HC) as Hunits.
  replace (revenue C demand (fun i => b - u (v i))) with (INR C * earnings alpha C b (fun i => INR C * v i)).
  - destruct (bounded q) as [E | (r & Hr & Hq & E)]; rewrite static_revenue, E by (rewrite E; nra).
    + unfold carried. nra.
    + rewrite service_carried by assumption. specialize (ceiling r Hr).
      pose proof (service_bounds (Z.of_nat C) r ltac:(lia) Hr). assert (0 < r * service (Z.of_nat C) r) by nra.
      assert (q * (r * service (Z.of_nat C) r) < x * earnings alpha C b (fun i => INR C * v i)); nra.
  - rewrite (revenue_over_time C demand (fun i => b - u (v i))), (functional_extensionality _ _ follows). unfold earnings, earned.
    rewrite <- sum_scale. apply sum_ext. intros i. rewrite follows.
    replace (INR C * v i / INR C) with (v i) by (field; lra). ring.
Qed.

Theorem beaten_is_alpha_refuted x C : beaten x C -> alpha_refuted alpha x C.
Proof.
  intros (HC & b & v & cap & Hv & ceiling). pose proof (lt_0_INR C HC) as Hunits.
  assert (Hcap : 0 < cap) by (specialize (Hv O); lra).
  exists (pareto_demand alpha (INR C) b cap), (fun i => b - u (v i)). split; [| split; [| split]].
  - now apply pareto_is_strongly_regular.
  - intros q r H. now apply pareto_falls.
  - intros i. specialize (Hv i). lra.
  - intros q _. apply ceiling_refutes; trivial.
    + intros i. apply pareto_at_price; [exact Hcap | apply Hv].
    + intros p. destruct (pareto_cases alpha (INR C) b cap p) as [[_ E] | (r & Hr & level & E)]; [now left | right].
      exists r. pose proof (Rmin_l (b - p) (u cap)). unfold pareto_level in level. lra.
Qed.
End Refutation.

(* At alpha = 1 the demand needs no cap, and is exponential. *)
Theorem beaten_is_refuted x C : beaten 1 x C -> refuted x C.
Proof.
  intros (HC & b & v & cap & Hv & ceiling). pose proof (lt_0_INR C HC) as Hunits.
  assert (rate : forall q, exp (ln (INR C) + b - q) = INR C * exp (b - q)).
  { intros q. rewrite <- (exp_ln _ Hunits) at 2. rewrite <- exp_plus. f_equal. ring. }
  exists (ln (INR C) + b), (fun i => b - deformed_log 1 (v i)). split; [intros i; specialize (Hv i); lra |].
  intros demand q _. apply ceiling_refutes; trivial; unfold demand.
  - intros i. rewrite rate, deformed_log_1. replace (b - _) with (ln (v i)) by ring. now rewrite exp_ln by apply Hv.
  - intros p. right. exists (exp (b - p)). rewrite deformed_log_1, ln_exp. repeat split; [apply exp_pos | lra | apply rate].
Qed.
