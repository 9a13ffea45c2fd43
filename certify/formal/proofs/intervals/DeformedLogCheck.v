(* Encloses the functions of DeformedLog.v, for a rational alpha. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import AlphaStatement DeformedLog Arithmetic ServiceCheck.
Open Scope R_scope.

Lemma equals_one_spec q : if Qeq_bool q 1 then Q2R q = 1 else Q2R q <> 1.
Proof.
  rewrite <- RMicromega.Q2R_1. destruct (Qeq_bool q 1) eqn:E.
  - now apply Qeq_eqR, Qeq_bool_eq.
  - now intros equal%eqR_Qeq%Qeq_eq_bool; congruence.
Qed.

Section Check.
Context {precision : Precision}.
Variable alpha : Q.

Definition power (a exponent : enclosure) : enclosure := exponential (exponent * log a).

Definition log_of (w : enclosure) : enclosure :=
  let k := of_Q (alpha - 1) in if Qeq_bool alpha 1 then log w else ((power w k - of_Z 1) / k)%I.

(* The surplus of s, if it is positive and finite. *)
Definition surplus (s : enclosure) : option enclosure :=
  if Qeq_bool alpha 1 then Some (exponential (s - of_Z 1)) else
  let k := of_Q (alpha - 1) in
  let base := (of_Z 1 + k * ((s - of_Z 1) / of_Q alpha))%I in
  if below (of_Z 0) base then Some (power base (of_Z 1 / k) * base)%I else None.

(* An upper bound on the surplus of s, if it is finite. *)
Definition surplus_bound (s : enclosure) : option enclosure :=
  match surplus s with
  | Some y => Some y
  | None =>
      if less 1 alpha &&& at_most s (of_Z 1)
      then Some (hull (of_Z 0) (of_Z 1 + of_Q (alpha - 1) * ((s - of_Z 1) / of_Q alpha)))
      else None
  end.

Lemma exponent_encloses : encloses (of_Q (alpha - 1)) (Q2R alpha - 1).
Proof. rewrite <- RMicromega.Q2R_1, <- Q2R_minus. enclose. Qed.

Lemma log_of_encloses wi w : encloses wi w -> encloses (log_of wi) (deformed_log (Q2R alpha) w).
Proof.
  intros Hw. pose proof (equals_one_spec alpha). pose proof exponent_encloses.
  unfold log_of, power, deformed_log, Rpower. destruct Qeq_bool, Req_EM_T; try contradiction; enclose.
Qed.

Hypothesis Halpha : 0 < Q2R alpha.

(* Some positive rate w earns the surplus, and no rate earns more. *)
Lemma surplus_sound si s yi : encloses si s -> surplus si = Some yi ->
  exists w, let price := s - deformed_log (Q2R alpha) w in
    0 < w /\ 0 < price /\ encloses yi (w * price) /\ surplus_at_most (Q2R alpha) s (w * price).
Proof.
  intros Hs H. pose proof (surplus_attained _ Halpha s) as attained. cbv zeta in *.
  set (t := (s - 1) / Q2R alpha) in *. exists (deformed_exp (Q2R alpha) t).
  enough (0 < base (Q2R alpha) t /\ encloses yi (deformed_exp (Q2R alpha) t * base (Q2R alpha) t))
    as [Ht Hy] by (destruct (attained Ht) as (Hw & -> & best); auto).
  clear attained. pose proof (equals_one_spec alpha) as mhr. pose proof exponent_encloses.
  unfold surplus, power in H. unfold deformed_exp, Rpower. destruct Qeq_bool, Req_EM_T; try contradiction.
  - injection H as <-. unfold base, t. rewrite mhr. split; [lra |].
    replace ((s - 1) / 1) with (s - 1) by field. replace (_ * _) with (exp (s - 1)) by ring. enclose.
  - destruct below eqn:positive; [injection H as <- | discriminate].
    assert (0 < base (Q2R alpha) t) by (unfold base, t; by_comparison positive).
    destruct Rlt_dec; [split; [assumption |] | contradiction].
    replace (/ (Q2R alpha - 1)) with (1 / (Q2R alpha - 1)) by lra. unfold base, t. enclose.
Qed.

Lemma surplus_bound_sound si s yi : encloses si s -> surplus_bound si = Some yi ->
  exists y, encloses yi y /\ surplus_at_most (Q2R alpha) s y.
Proof.
  unfold surplus_bound. intros Hs. destruct (surplus si) eqn:finite.
  - intros [= <-]. destruct (surplus_sound _ _ _ Hs finite) as (w & _ & _ & H). eauto.
  - destruct (less 1 alpha &&& at_most si (of_Z 1)) eqn:E; [intros [= <-] | discriminate].
    apply both in E as [large%less_sound small]. rewrite RMicromega.Q2R_1 in large.
    eexists. split; [| apply surplus_near_zero; [exact Halpha | exact large | by_comparison small]].
    pose proof exponent_encloses. apply hull_encloses. unfold base. apply Rmax_case; [left | right]; enclose.
Qed.
End Check.

(* u(v) as a rational number, in the two cases where it always is one: v = 1, or a whole alpha above 1. *)
Definition exact_log (alpha v : Q) : option Q :=
  if Qeq_bool v 1 then Some 0%Q else
  match alpha with
  | n # 1 => if (1 <? n)%Z then Some ((v ^ (n - 1) - 1) / inject_Z (n - 1))%Q else None
  | _ => None
  end.

Lemma exact_log_sound alpha v l : 0 < Q2R v -> exact_log alpha v = Some l -> deformed_log (Q2R alpha) (Q2R v) = Q2R l.
Proof.
  unfold exact_log. intros Hv. pose proof (equals_one_spec v) as one. destruct (Qeq_bool v 1).
  - intros [= <-]. now rewrite one, deformed_log_at_1, RMicromega.Q2R_0.
  - destruct alpha as [n [| |]]; try discriminate. destruct (Z.ltb_spec 1 n) as [Hn |]; [intros [= <-] | discriminate].
    change (n # 1)%Q with (inject_Z n). rewrite Q2R_quotient, Q2R_minus, !Q2R_inject_Z, RMicromega.Q2R_1.
    rewrite RMicromega.Q2RpowerRZ, powerRZ_Rpower, minus_IZR by (exact Hv || (right; lia)).
    unfold deformed_log. apply IZR_lt in Hn. destruct Req_EM_T; lra.
Qed.
