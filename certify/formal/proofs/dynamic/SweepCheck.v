(* Checks a dynamic line, by sweeping through its stages from the last to the first. A stage here is a
   stretch of the clock with constant weights, as in the certificate, and not a stage of a service. *)
From Coq Require Import Reals QArith Qreals Lra Lia List.
From Certify Require Import Arithmetic CheapExp SweepConditions SweepStep.
Open Scope R_scope.

Record stage := Stage { stage_length : Q; stage_steps : Z; stage_rho : Q; stage_kappa : Q; stage_eta : Q }.

(* The integral of a weight along the clock, as an exact fraction. *)
Fixpoint integral (weight : stage -> Q) (stages : list stage) : Q :=
  match stages with nil => 0%Q | s :: later => Qred (integral weight later + stage_length s * weight s) end.

Lemma integral_cons weight s later :
  Q2R (integral weight (s :: later)) = Q2R (integral weight later) + Q2R (stage_length s) * Q2R (weight s).
Proof. cbn [integral]. now rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, Q2R_mult. Qed.

Definition stage_is_positive (s : stage) : bool :=
  less 0 (stage_length s) &&& (0 <? stage_steps s)%Z &&& less 0 (stage_rho s).

Section Check.
Context {precision : Precision}.
Variable C : nat.

Definition sweep_stage (s : stage) (values : list enclosure) : list enclosure :=
  let h := (of_Q (stage_length s) / of_Z (stage_steps s))%I in
  let rho := of_Q (stage_rho s) in
  let rise := scaled_exp (h * rho) (of_Z (Z.of_nat C) / rho) (of_Q (stage_kappa s) / rho - of_Z 1) in
  Z.iter (stage_steps s) (step (h * of_Q (stage_eta s)) rise) values.

(* The values when the clock shows 0, from the full state down. *)
Definition sweep (full : Q) (stages : list stage) : list enclosure :=
  fold_right sweep_stage (larger (of_Q full) (of_Q full) :: repeat (of_Z 0) C) stages.

(* The conditions on a dynamic line in docs/format-blocks.md. *)
Definition sweep_holds (b g : Q) (stages : list stage) : bool :=
  let rhos := integral stage_rho stages in
  forallb stage_is_positive stages &&& Qeq_bool (integral (fun _ => 1%Q) stages) 1
  &&& Qle_bool (rhos * b) (integral stage_kappa stages)
  &&& at_most (last (sweep (- integral stage_eta stages) stages) (of_Z 0)) (of_Q (rhos * g)).

(* The list encloses the values of a sweep that has come so far. *)
Definition tracks (full span rhos kappas etas : R) (values : list enclosure) : Prop :=
  exists W, tabulates (S C) values W /\ swept C full span rhos kappas etas W.

Lemma start_tracks full : tracks (Q2R full) 0 0 0 0 (sweep full nil).
Proof.
  destruct (larger_caps _ _ _ _ (of_Q_encloses full) (of_Q_encloses full)) as (top & Htop & above & _).
  set (W n := if (n <? C)%nat then 0 else top).
  assert (when_full : W C = top) by (unfold W; now rewrite Nat.ltb_irrefl).
  assert (when_idle : forall n, (n < C)%nat -> W n = 0) by (unfold W; now intros n ->%Nat.ltb_lt).
  exists W. split; [split |].
  - now rewrite when_full.
  - apply (tabulates_ext (fun _ => 0) _ _ _ when_idle). clear. induction C; cbn; auto using of_Z_encloses.
  - apply swept_start; [intros n ->%when_idle |]; lra.
Qed.

Lemma steps_track full h rho kappa eta advance : 0 < h -> 0 < rho ->
  (forall values W, tabulates (S C) values W ->
     exists W', tabulates (S C) (advance values) W' /\ covers_step C h rho kappa eta W W') ->
  forall span rhos kappas etas values, tracks full span rhos kappas etas values -> forall n,
  let l := INR n * h in
  tracks full (span + l) (rhos + l * rho) (kappas + l * kappa) (etas + l * eta) (Nat.iter n advance values).
Proof.
  intros Hh Hrho advances span rhos kappas etas values start.
  induction n as [| n (W & HW & Hswept)]; cbv zeta.
  - cbn. now rewrite !Rmult_0_l, !Rplus_0_r.
  - destruct (advances _ _ HW) as (W' & HW' & Hcovers). exists W'. split; [exact HW' |].
    rewrite S_INR, !Rmult_plus_distr_r, Rmult_1_l, <- !Rplus_assoc. now apply swept_step with W.
Qed.

Lemma sweep_stage_tracks full span rhos kappas etas s values : stage_is_positive s = true ->
  tracks full span rhos kappas etas values ->
  let l := Q2R (stage_length s) in
  tracks full (span + l) (rhos + l * Q2R (stage_rho s)) (kappas + l * Q2R (stage_kappa s))
    (etas + l * Q2R (stage_eta s)) (sweep_stage s values).
Proof.
  intros [[Hlength%positive_sound Hsteps%Z.ltb_lt]%both Hrho%positive_sound]%both Hvalues.
  pose proof (IZR_lt _ _ Hsteps). set (h := Q2R (stage_length s) / IZR (stage_steps s)).
  assert (Hh : 0 < h) by now apply Rdiv_lt_0_compat.
  replace (Q2R (stage_length s)) with (INR (Z.abs_nat (stage_steps s)) * h)
    by (unfold h; rewrite INR_IZR_INZ, Zabs2Nat.id_abs, Z.abs_eq by lia; field; lra).
  unfold sweep_stage. rewrite iter_nat_of_Z by lia. apply steps_track; trivial.
  apply step_sound; trivial; [unfold h; enclose |]. intros a x Hx. set (rho := Q2R (stage_rho s)) in *.
  replace (h * phi _ _ _ x)
    with (h * rho * exp (IZR (Z.of_nat C) / rho * x + (Q2R (stage_kappa s) / rho - 1))).
  - apply scaled_exp_caps; [nra | unfold h, rho; enclose ..].
  - unfold phi. rewrite <- INR_IZR_INZ, Rmult_assoc. do 3 f_equal. field. lra.
Qed.

Lemma sweep_tracks full stages : forallb stage_is_positive stages = true ->
  tracks (Q2R full) (Q2R (integral (fun _ => 1%Q) stages)) (Q2R (integral stage_rho stages))
    (Q2R (integral stage_kappa stages)) (Q2R (integral stage_eta stages)) (sweep full stages).
Proof.
  induction stages as [| s later IH].
  - intros _. cbn [integral]. rewrite RMicromega.Q2R_0. apply start_tracks.
  - intros [Hs Hlater%IH]%andb_prop. rewrite !integral_cons, RMicromega.Q2R_1, Rmult_1_r.
    exact (sweep_stage_tracks _ _ _ _ _ _ _ Hs Hlater).
Qed.

Theorem sweep_holds_sound b g stages : sweep_holds b g stages = true -> swept_line C (Q2R b) (Q2R g).
Proof.
  intros [[[positive whole%Qeq_bool_eq%Qeq_eqR]%both Hb%no_more_sound]%both Hg]%both.
  destruct (sweep_tracks (- integral stage_eta stages) stages positive) as (W & HW & Hswept).
  rewrite whole, RMicromega.Q2R_1, Q2R_opp in Hswept. do 3 eexists. exists W. split; [exact Hswept |].
  rewrite <- !Q2R_mult. split; [exact Hb |].
  exact (at_most_sound _ _ _ _ Hg (tabulates_last _ _ _ _ HW) (of_Q_encloses _)).
Qed.
End Check.
