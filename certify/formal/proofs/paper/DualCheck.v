(* Checks that a line (a, b) is feasible in the dual of the entropy program. If the certificate gives
   the multipliers s, every constraint is checked at them. If not, a recurrence finds the multipliers
   that make each constraint but the last an equality. *)
From Coq Require Import Reals QArith Qreals List Lra Lia.
From Certify Require Import AlphaStatement DeformedLog EntropyProgram.
From Certify Require Import Enclosure ServiceCheck DeformedLogCheck CheapLog.
Open Scope R_scope.

(** * The recurrence *)

(* The s with psi(s) = y. For MHR valuations it is 1 + ln y. *)
Definition multiplier (alpha y : R) : R := 1 + alpha * deformed_log alpha (Rpower y (/ alpha)).

Lemma multiplier_fits alpha y : 0 < alpha -> 0 < y -> surplus_at_most alpha (multiplier alpha y) y.
Proof.
  intros Halpha Hy. set (w := Rpower y (/ alpha)). assert (Hw : 0 < w) by apply exp_pos.
  apply (surplus_at_most_weaken _ _ _ _ (surplus_at_best_rate alpha Halpha w Hw)). right.
  rewrite base_of_log, <- (Rpower_1 w Hw), <- Rpower_plus at 1. unfold w. rewrite Rpower_mult.
  replace (/ alpha * _) with 1 by (field; lra). now apply Rpower_1.
Qed.

Section Recurrence.
Context {precision : Precision}.

(* Nearly all the time of a check goes here, so the constants are computed before y is known. *)
Definition multiplier_below (alpha : Q) : enclosure -> enclosure :=
  let one := of_Z 1 in
  let log := cheap_log_below in
  if Qeq_bool alpha 1 then fun y => (one + log y)%I
  else let k := (one - one / of_Q alpha)%I in fun y => (one + (exponential (k * log y) - one) / k)%I.

Lemma multiplier_encloses alpha yi y : 0 < Q2R alpha -> encloses yi y ->
  encloses (multiplier_below alpha yi) (multiplier (Q2R alpha) y).
Proof.
  intros Halpha Hy%cheap_log_encloses. pose proof (equals_one_spec alpha).
  unfold multiplier_below, multiplier, deformed_log.
  destruct Qeq_bool, Req_EM_T as [mhr | other]; try contradiction.
  - unfold Rpower. rewrite ln_exp, mhr, Rinv_1, !Rmult_1_l. enclose.
  - rewrite Rpower_mult. replace (/ Q2R alpha * _) with (1 - 1 / Q2R alpha) by (field; lra).
    unfold Rpower. set (power := exp _).
    replace (Q2R alpha * _) with ((power - 1) / (1 - 1 / Q2R alpha)) by (field; lra). unfold power. enclose.
Qed.

(* [slack] is that of the i-th constraint, and [steps] multipliers are still to be found. *)
Fixpoint recurs (next : enclosure -> enclosure) (a b : enclosure) (steps : nat) (i : Z) (slack : enclosure) : bool :=
  match steps with
  | O => at_most (of_Z 0) slack
  | S fewer =>
      let j := (i + 1)%Z in below (of_Z 0) slack &&& recurs next a b fewer j (of_Z j * (next slack - b) - a)
  end.

Definition check_recurrence (alpha : Q) (C : Z) (a b : Q) : bool :=
  recurs (multiplier_below alpha) (of_Q a) (of_Q b) (Z.to_nat C) 0 (of_Q (- a)).

Lemma recurs_sound alpha a b : 0 < Q2R alpha -> forall steps i slacki slack, encloses slacki slack ->
  recurs (multiplier_below alpha) (of_Q a) (of_Q b) steps i slacki = true ->
  exists s, length s = steps /\ constraints (Q2R alpha) (Q2R a) (Q2R b) i slack s.
Proof.
  intros Halpha. induction steps as [| steps IH]; intros i slacki slack Hslack H; cbn [recurs] in H.
  - exists nil. split; [reflexivity | by_comparison H].
  - apply both in H as [positive H]. pose proof (multiplier_encloses alpha _ _ Halpha Hslack).
    set (next := multiplier (Q2R alpha) slack) in *.
    apply (IH _ _ (IZR (i + 1) * (next - Q2R b) - Q2R a)) in H; [| enclose]. destruct H as (others & <- & H).
    exists (next :: others). repeat split; [| exact H]. apply multiplier_fits; [exact Halpha | by_comparison positive].
Qed.

(** * Multipliers that the certificate gives *)

(* psi(s) <= slack. *)
Definition fits (alpha s slack : Q) : bool :=
  match surplus_bound alpha (of_Q s) with Some psi => at_most psi (of_Q slack) | None => false end.

Lemma fits_sound alpha s slack : 0 < Q2R alpha ->
  fits alpha s slack = true -> surplus_at_most (Q2R alpha) (Q2R s) (Q2R slack).
Proof.
  unfold fits. intros Halpha H. destruct surplus_bound eqn:finite; [| discriminate].
  destruct (surplus_bound_sound alpha Halpha _ _ _ (of_Q_encloses s) finite) as (psi & Hpsi & bound).
  apply (surplus_at_most_weaken _ _ _ _ bound). by_comparison H.
Qed.
End Recurrence.

Section Check.
Variables (precisions : list positive) (alpha : Q).

(* The slacks are computed exactly, because the last one may be 0. *)
Fixpoint check_constraints (a b : Q) (i : Z) (slack : Q) (s : list Q) : bool :=
  match s with
  | nil => Qle_bool 0 slack
  | next :: others =>
      at_some precisions (fun _ => fits alpha next slack) &&&
      check_constraints a b (i + 1) (inject_Z (i + 1) * (next - b) - a) others
  end.

(* The line (a, b) is feasible for C units, by the certificate's multipliers or by the recurrence. *)
Definition check_dual (C : Z) (a b : Q) (multipliers : option (list Q)) : bool :=
  match multipliers with
  | Some s => (length s =? Z.to_nat C)%nat &&& check_constraints a b 0 (- a) s
  | None => at_some precisions (fun _ => check_recurrence alpha C a b)
  end.

Hypothesis Halpha : 0 < Q2R alpha.

Lemma check_constraints_sound a b s : forall i slack, check_constraints a b i slack s = true ->
  constraints (Q2R alpha) (Q2R a) (Q2R b) i (Q2R slack) (map Q2R s).
Proof.
  induction s as [| next others IH]; intros i slack; cbn [check_constraints map constraints].
  - rewrite <- RMicromega.Q2R_0. apply no_more_sound.
  - intros [[p this]%at_some_sound later%IH]%both. split; [now apply fits_sound in this |].
    now rewrite Q2R_minus, Q2R_mult, Q2R_minus, Q2R_inject_Z in later.
Qed.

Theorem check_dual_sound C a b multipliers :
  check_dual C a b multipliers = true -> feasible (Q2R alpha) (Z.to_nat C) (Q2R a) (Q2R b).
Proof.
  unfold feasible. rewrite <- Q2R_opp. destruct multipliers as [s |].
  - intros [count%Nat.eqb_eq H%check_constraints_sound]%both. exists (map Q2R s). now rewrite map_length.
  - intros [p H]%at_some_sound. exact (recurs_sound _ _ _ Halpha _ _ _ _ (of_Q_encloses _) H).
Qed.
End Check.
