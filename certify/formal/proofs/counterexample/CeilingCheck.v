(* Checks that no fixed price earns h per unit, by the tangent of 1 / service at a given rate. *)
From Coq Require Import Reals QArith Qreals Lra.
From Certify Require Import Service Refutation Arithmetic ServiceCheck DeformedLogCheck.
Open Scope R_scope.

Section Check.
Context {precision : Precision}.

(* With T the odds of service, 1 / service is 1 + 1 / T, and the share of buyers lost is 1 / (1 + T). *)
Definition check_ceiling (alpha : Q) (K : Z) (b h : enclosure) (v : Q) : bool :=
  (1 <=? K)%Z &&& less 0 v &&& below (of_Z 0) h &&&
  let T := odds K (load_of K v) (fun _ => false) in
  let lost := (of_Z 1 / (of_Z 1 + T))%I in
  let inverse := (of_Z 1 + of_Z 1 / T)%I in
  let slope := (of_Z K * lost * (of_Q (1 / v - 1) + lost) * inverse * inverse)%I in
  match surplus_bound alpha (b - h * slope) with
  | Some y => below y (h * (inverse - of_Q v * slope))
  | None => false
  end.

Lemma check_ceiling_sound alpha K bi hi b h v : 0 < Q2R alpha -> encloses bi b -> encloses hi h ->
  check_ceiling alpha K bi hi v = true -> static_ceiling (Q2R alpha) K b h.
Proof.
  intros Halpha Hb Hh [[[HK%Z.leb_le Hv%positive_sound]%both positive]%both H]%both. cbv zeta in H.
  pose proof (odds_encloses K _ _ (fun _ => false) HK Hv (load_of_encloses K v)) as HT.
  set (Ti := odds _ _ _) in *.
  set (inverse := (of_Z 1 + of_Z 1 / Ti)%I) in H. set (slope := (_ * inverse * inverse)%I) in H.
  pose proof (partial_odds_nonneg K _ (Z.to_nat K) HK Hv) as nonnegative.
  pose proof (service_bounds K _ HK Hv) as bounds. unfold service in bounds.
  set (T := partial_odds _ _ _) in *. assert (T <> 0) by (intros E; rewrite E in bounds; lra).
  assert (Hinverse : encloses inverse (1 + 1 / T)) by (unfold inverse; enclose).
  assert (Hslope : encloses slope (inverse_service_slope K (Q2R v))).
  { replace (inverse_service_slope _ _)
      with (IZR K * (1 / (1 + T)) * (Q2R (1 / v - 1) + 1 / (1 + T)) * (1 + 1 / T) * (1 + 1 / T)).
    - unfold slope. enclose.
    - unfold inverse_service_slope, service. fold T. rewrite Q2R_minus, Q2R_quotient, RMicromega.Q2R_1. field. lra. }
  replace (1 + 1 / T) with (/ service K (Q2R v)) in Hinverse by (unfold service; fold T; field; lra).
  clearbody slope inverse. destruct surplus_bound as [yi |] eqn:E; [| discriminate].
  apply (surplus_bound_sound _ Halpha _ (b - h * inverse_service_slope K (Q2R v))) in E as (y & Hy & best); [| enclose].
  apply (tangent_gives_ceiling _ K b h (Q2R v) y); [exact HK | by_comparison positive | exact Hv | exact best | by_comparison H].
Qed.
End Check.
