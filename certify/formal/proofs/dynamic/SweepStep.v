(* One step of the sweep in interval arithmetic, and the proof that the new values cover the step.
   Every value is rounded up to a single number, so the intervals do not widen from step to step. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Arithmetic CheapExp SweepConditions.
Open Scope R_scope.

Lemma phi_increases C rho kappa x y : 0 < rho -> x <= y -> phi C rho kappa x <= phi C rho kappa y.
Proof.
  intros Hrho H. apply Rmult_le_compat_l, exp_monotone; [lra |].
  apply Rplus_le_compat_r, Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat |]. pose proof (pos_INR C).
  nra.
Qed.

Section Step.
Context {precision : Precision}.

(* The list encloses W (n - 1), ..., W 0, in that order. *)
Fixpoint tabulates (n : nat) (values : list enclosure) (W : nat -> R) : Prop :=
  match n, values with
  | O, nil => True
  | S k, value :: emptier => encloses value (W k) /\ tabulates k emptier W
  | _, _ => False
  end.

Lemma tabulates_ext W W' n : forall values,
  (forall k, (k < n)%nat -> W' k = W k) -> tabulates n values W -> tabulates n values W'.
Proof.
  induction n as [| n IH]; intros [| value emptier] same; cbn [tabulates]; trivial.
  intros [? ?]. rewrite same by lia. auto with arith.
Qed.

Lemma tabulates_last W default n :
  forall values, tabulates (S n) values W -> encloses (last values default) (W O).
Proof.
  induction n as [| n IH]; intros [| value [| next emptier]]; try (cbn; tauto).
  intros [_ H]. exact (IH _ H).
Qed.

(* [least] stands for h * eta, and [rise] for h * phi. *)
Variables (least : enclosure) (rise : enclosure -> enclosure).

(* The new value of a state, from its old one and both values of the state above. A first rise covers the
   later end of the step. The difference that it leaves gives a second rise, which covers the earlier end. *)
Definition next_value (old_above new_above here : enclosure) : enclosure :=
  let first_difference := (old_above - here)%I in
  let moved := larger (here + least) (here + rise first_difference) in
  let second_difference := (new_above - moved)%I in
  if at_most second_difference first_difference then moved else larger moved (here + rise second_difference).

Fixpoint step_below (old_above new_above : enclosure) (values : list enclosure) : list enclosure :=
  match values with
  | nil => nil
  | here :: emptier => let new := next_value old_above new_above here in new :: step_below here new emptier
  end.

(* The values one step earlier. The full state sells nothing, so it rises by [least] alone. *)
Definition step (values : list enclosure) : list enclosure :=
  match values with
  | nil => nil
  | full :: emptier => let raised := (full + least)%I in let new := larger raised raised in
                       new :: step_below full new emptier
  end.

Variables (C : nat) (h rho kappa eta : R).
Hypotheses (Hh : 0 < h) (Hrho : 0 < rho) (Hleast : encloses least (h * eta)).
Hypothesis rise_caps : forall a x, encloses a x -> caps (rise a) (h * phi C rho kappa x).

(* What [covers_step] asks of one state that is not full. *)
Definition covers_state (old_above new_above here new : R) : Prop :=
  here + h * eta <= new /\
  here + h * phi C rho kappa (old_above - here) <= new /\ here + h * phi C rho kappa (new_above - new) <= new.

Lemma next_value_sound old_range above_range here_range old above here :
  encloses old_range old -> encloses above_range above -> encloses here_range here ->
  exists new, encloses (next_value old_range above_range here_range) new /\ covers_state old above here new.
Proof.
  intros Hold Habove Hhere. unfold next_value, covers_state.
  assert (increases : forall x y, x <= y -> h * phi C rho kappa x <= h * phi C rho kappa y)
    by auto using Rmult_le_compat_l, Rlt_le, phi_increases.
  destruct (rise_caps _ _ (sub_encloses _ _ _ _ Hold Hhere)) as (first & Hfirst & ?).
  destruct (larger_caps _ _ _ _ (add_encloses _ _ _ _ Hhere Hleast) (add_encloses _ _ _ _ Hhere Hfirst))
    as (moved & Hmoved & ? & ?).
  destruct (at_most _ _) eqn:falls.
  - assert (smaller : above - moved <= old - here) by by_comparison falls. apply increases in smaller.
    exists moved. split; [exact Hmoved | lra].
  - destruct (rise_caps _ _ (sub_encloses _ _ _ _ Habove Hmoved)) as (second & Hsecond & ?).
    destruct (larger_caps _ _ _ _ Hmoved (add_encloses _ _ _ _ Hhere Hsecond)) as (new & Hnew & ? & ?).
    exists new. split; [exact Hnew |]. specialize (increases (above - new) (above - moved)). lra.
Qed.

Lemma step_below_sound W n : forall values old_range above_range above,
  tabulates (S n) (old_range :: values) W -> encloses above_range above ->
  exists W', W' n = above /\ tabulates n (step_below old_range above_range values) W' /\
    forall k, (k < n)%nat -> covers_state (W (S k)) (W' (S k)) (W k) (W' k).
Proof.
  induction n as [| n IH]; intros [| here_range emptier] old_range above_range above [Hold Hvalues] Habove;
    try contradiction.
  - exists (fun _ => above). split; [reflexivity |]. split; [exact I | lia].
  - destruct (next_value_sound _ _ _ _ _ _ Hold Habove (proj1 Hvalues)) as (new & Hnew & Hcovers).
    destruct (IH _ _ _ _ Hvalues Hnew) as (V & <- & Hemptier & Hbelow).
    set (W' k := if (k <=? n)%nat then V k else above).
    assert (top : W' (S n) = above) by (unfold W'; now rewrite leb_correct_conv by lia).
    assert (rest : forall k, (k <= n)%nat -> W' k = V k) by (intros; unfold W'; now rewrite leb_correct).
    exists W'. split; [exact top |]. split.
    + apply (tabulates_ext V); [intros; apply rest; lia | now split].
    + intros k Hk. destruct (Nat.eq_dec k n) as [-> | ?]; [now rewrite top, rest |].
      rewrite !rest by lia. apply Hbelow. lia.
Qed.

Theorem step_sound values W : tabulates (S C) values W ->
  exists W', tabulates (S C) (step values) W' /\ covers_step C h rho kappa eta W W'.
Proof.
  destruct values as [| full emptier]; [contradiction |]. intros Hvalues.
  pose proof (add_encloses _ _ _ _ (proj1 Hvalues) Hleast) as Hraised.
  destruct (larger_caps _ _ _ _ Hraised Hraised) as (new & Hnew & enough_when_full & _).
  destruct (step_below_sound _ _ _ _ _ _ Hvalues Hnew) as (W' & <- & Hemptier & Hbelow).
  exists W'. split; [now split |]. split; [| intros n Hn; now apply Hbelow].
  intros n Hn. destruct (Nat.eq_dec n C) as [-> | ?]; [exact enough_when_full | apply Hbelow; lia].
Qed.
End Step.
