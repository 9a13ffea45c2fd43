(* The checker for a counterexample with one class of generalised Pareto valuations, and the theorems
   that it is sound. Time is in mean service times, and rates are per unit of capacity. Buyers come at
   the rate [arrivals] at the lowest valuation, which is [lowest] times the valuations' scale.
   A policy is the list of its rates, one for each number of busy units. *)
From Coq Require Import Reals QArith Qreals Lra Lia List.
From Certify Require Import Statement AlphaStatement Sums DeformedLog Offers Earnings Refutation.
From Certify Require Import Enclosure DeformedLogCheck CeilingCheck.
Open Scope R_scope.

(* In a suitable unit of money, the price that brings the rate v is [intercept - u(v)]. *)
Definition intercept (alpha arrivals lowest : R) : R :=
  deformed_log alpha arrivals + lowest * base alpha (deformed_log alpha arrivals).

Section Check.
Context {precision : Precision}.
Variables (alpha : Q) (K : Z).

(* Runs through the states from i on, with the weight of i and the two sums over the states before it. *)
Fixpoint policy_earnings (b : enclosure) (rates : list Q) (i : Z) (weight earned total : enclosure) : enclosure :=
  match rates with
  | nil => earned / (total + weight)
  | rate :: others =>
      let v := of_Q rate in
      policy_earnings b others (i + 1) (weight * (of_Z K * v) / of_Z (i + 1))
        (earned + weight * (v * (b - log_of alpha v))) (total + weight)
  end.

(* [static] is near the best fixed rate. *)
Definition beats_every_price (x arrivals lowest static : Q) (rates : list Q) : bool :=
  let top := log_of alpha (of_Q arrivals) in
  let b := (top + of_Q lowest * (of_Z 1 + (of_Q alpha - of_Z 1) * top))%I in
  check_ceiling alpha K b (of_Q x * policy_earnings b rates 0 (of_Z 1) (of_Z 0) (of_Z 0)) static.

Lemma policy_earnings_encloses bi b v : encloses bi b ->
  let w i := IZR K * v i in
  let earned := sum_below (fun k => weight w k * (v k * (b - deformed_log (Q2R alpha) (v k)))) in
  forall rates i weighti earnedi total,
    (forall k rate, nth_error rates k = Some rate -> v (k + i)%nat = Q2R rate) ->
    encloses weighti (weight w i) -> encloses earnedi (earned i) -> encloses total (sum_below (weight w) i) ->
    encloses (policy_earnings bi rates (Z.of_nat i) weighti earnedi total)
      (earned (length rates + i)%nat / sum_below (weight w) (S (length rates + i))).
Proof.
  intros Hb w earned. induction rates as [| rate others IH]; intros i weighti earnedi total Hrates Hweight Hearned Htotal;
    cbn [policy_earnings length].
  - cbn [sum_below Nat.add]. enclose.
  - replace (Z.of_nat i + 1)%Z with (Z.of_nat (S i)) by lia. rewrite Nat.add_succ_comm.
    assert (Hv : encloses (of_Q rate) (v i)) by (rewrite (Hrates O rate eq_refl : v i = _); enclose).
    pose proof (log_of_encloses alpha _ _ Hv). apply IH; unfold earned; cbn [weight sum_below].
    + intros k. rewrite <- Nat.add_succ_comm. apply (Hrates (S k)).
    + rewrite INR_IZR_INZ. unfold w at 2. enclose.
    + enclose.
    + enclose.
Qed.
End Check.

Definition check_system precisions (alpha x : Q) (K : Z) (arrivals lowest static : Q) (rates : list Q) : bool :=
  less 0 alpha &&& (1 <=? K)%Z &&& (K =? Z.of_nat (length rates))%Z &&& less 0 arrivals &&& Qle_bool 0 lowest
  &&& forallb (fun rate => less 0 rate &&& Qle_bool rate arrivals) rates
  &&& at_some precisions (fun _ => beats_every_price alpha K x arrivals lowest static rates).

Lemma check_system_sound precisions alpha x K arrivals lowest static rates :
  check_system precisions alpha x K arrivals lowest static rates = true -> beaten (Q2R alpha) (Q2R x) (Z.to_nat K).
Proof.
  intros [[H in_range]%both [precision ceiling]%at_some_sound]%both.
  apply both in H as [[[[Halpha%positive_sound HK%Z.leb_le]%both ->%Z.eqb_eq]%both Harrivals%positive_sound]%both
                      Hlowest%no_more_sound].
  rewrite Nat2Z.id. rewrite RMicromega.Q2R_0 in Hlowest. split; [lia |].
  set (b := intercept (Q2R alpha) (Q2R arrivals) (Q2R lowest)). set (v := fun i => Q2R (nth i rates arrivals)).
  exists b, v, (Q2R arrivals). split.
  - intros i. assert (range : 0 < v i <= Q2R arrivals).
    { unfold v. destruct (nth_in_or_default i rates arrivals) as [listed | ->]; [| lra].
      now apply (proj1 (forallb_forall _ _) in_range), both in listed as [?%positive_sound ?%no_more_sound]. }
    split; [exact range |]. pose proof (proj2 (deformed_log_le (Q2R alpha) _ _ (proj1 range) Harrivals) (proj2 range)).
    pose proof (base_of_log_pos (Q2R alpha) (Q2R arrivals)). unfold b, intercept. nra.
  - unfold beats_every_price in ceiling. set (bi := (_ + of_Q lowest * _)%I) in ceiling.
    assert (Hb : encloses bi b).
    { pose proof (log_of_encloses alpha _ _ (of_Q_encloses arrivals)). unfold bi, b, intercept, base. enclose. }
    refine (check_ceiling_sound _ _ _ _ _ _ _ Halpha Hb _ ceiling). enclose. set (C := length rates) in *.
    pose proof (lt_0_INR C ltac:(lia)). unfold earnings, earned.
    rewrite (sum_ext _ (fun i => time_share C (fun i => INR C * v i) i * (v i * (b - deformed_log (Q2R alpha) (v i)))))
      by (intros i; replace (INR C * v i / INR C) with (v i) by (field; lra); ring).
    rewrite sum_over_time, INR_IZR_INZ.
    pose proof (policy_earnings_encloses alpha (Z.of_nat C) bi b v Hb rates O) as E. rewrite Nat.add_0_r in E.
    apply E; cbn [weight sum_below]; enclose.
    intros k rate Hk. unfold v. now rewrite Nat.add_0_r, (nth_error_nth _ _ _ Hk).
Qed.

Theorem checked_alpha_refuted_system precisions alpha x K arrivals lowest static rates :
  check_system precisions alpha x K arrivals lowest static rates = true ->
  alpha_refuted (Q2R alpha) (Q2R x) (Z.to_nat K).
Proof. intros H%check_system_sound. now apply beaten_is_alpha_refuted. Qed.

Theorem checked_refuted_system precisions x K arrivals lowest static rates :
  check_system precisions 1 x K arrivals lowest static rates = true -> refuted (Q2R x) (Z.to_nat K).
Proof. intros H%check_system_sound. rewrite RMicromega.Q2R_1 in H. now apply beaten_is_refuted. Qed.
