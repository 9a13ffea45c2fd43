(* Checks the bound throughout one box of the coordinates (x, t). The ratio is enclosed at the
   centre, and the mean value theorem carries it along t and then along x to any other point. *)
From Coq Require Import Reals QArith Qreals Lra.
From Certify Require Import Arithmetic Slopes TwoUnitRatio.
Open Scope R_scope.

(* A range of one coordinate, by its two ends. *)
Definition side : Type := Q * Q.
Definition on_side (ends : side) (s : R) : Prop := Q2R (fst ends) <= s <= Q2R (snd ends).
Definition middle (ends : side) : Q := Qred ((fst ends + snd ends) * (1 # 2)).

Definition box_holds (bound : Q) (xs ts : side) : Prop :=
  forall x t, on_side xs x -> on_side ts t -> Q2R bound <= ratio x (quotient x t).

Lemma middle_on_side ends s : on_side ends s -> on_side ends (Q2R (middle ends)).
Proof.
  unfold on_side, middle. rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult, Q2R_plus.
  change (Q2R (1 # 2)) with (1 / 2). lra.
Qed.

Section Check.
Context {precision : Precision}.

Definition whole (n : Z) : jet := constant (of_Z n).

(* [quotient] and [ratio] of TwoUnitRatio.v, operation by operation. *)
Definition quotient_jet (x t : jet) : jet :=
  let one := whole 1 in let two := whole 2 in
  let u := (one / x)%J in one - (one - t) / (one + u + jet_root (u * (u + two) + one / two)) / two.

Definition ratio_jet (x q : jet) : jet :=
  (let one := whole 1 in let two := whole 2 in
   let y := q * x in
   let lift := jet_exp (whole 0 - jet_log q / (one + y)) in
   let w := lift * y in
   let excess :=
     (two - lift) * q * (one / x) * (one + one / (one + x)) / (q * q - (one - q) * (one - q) / (one + x)) in
   (one + excess) / (one + (one + two / w) / (one + w)))%J.

Definition share_jet (x t : jet) : jet := ratio_jet x (quotient_jet x t).

Lemma quotient_tracks range a b f g : tracks range a f -> tracks range b g ->
  tracks range (quotient_jet a b) (fun s => quotient (f s) (g s)).
Proof. intros Ha Hb. unfold quotient_jet, quotient, whole. track. Qed.

Lemma ratio_tracks range a b f g : tracks range a f -> tracks range b g ->
  tracks range (ratio_jet a b) (fun s => ratio (f s) (g s)).
Proof. intros Ha Hb. unfold ratio_jet, ratio, whole. track. Qed.

Lemma share_tracks range a b f g : tracks range a f -> tracks range b g ->
  tracks range (share_jet a b) (fun s => ratio (f s) (quotient (f s) (g s))).
Proof. intros Ha Hb. apply ratio_tracks; [| apply quotient_tracks]; assumption. Qed.

(* The proofs below must not unfold the long expression. *)
Local Opaque share_jet.

Definition span (ends : side) : enclosure := hull (of_Q (fst ends)) (of_Q (snd ends)).

Lemma span_encloses ends s : on_side ends s -> encloses (span ends) s.
Proof. apply hull_encloses_between; enclose. Qed.

Definition check_box (bound : Q) (xs ts : side) : bool :=
  let x := of_Q (middle xs) in let t := of_Q (middle ts) in
  let all_x := span xs in let all_t := span ts in
  let centre := share_jet (constant x) (constant t) in
  let along_t := share_jet (constant x) (variable all_t) in
  let along_x := share_jet (variable all_x) (constant all_t) in
  smooth centre &&& smooth along_t &&& smooth along_x &&&
  at_most (of_Q bound) (value centre + slope along_t * (all_t - t) + slope along_x * (all_x - x)).

Lemma check_box_sound bound xs ts : check_box bound xs ts = true -> box_holds bound xs ts.
Proof.
  intros [[[centre along_t]%both along_x]%both reaches]%both x t Hx Ht.
  pose proof (span_encloses _ _ Hx) as Ex. pose proof (span_encloses _ _ Ht) as Et.
  pose proof (fun range q => constant_tracks range _ _ (of_Q_encloses q)) as fixed.
  pose proof (fun ends => variable_tracks _ _ (span_encloses ends)) as varying.
  destruct (share_tracks (fun _ => True) _ _ _ _ (fixed _ _) (fixed _ _) centre) as [? at_centre].
  destruct (at_centre 0 I) as (_ & Ecentre & _).
  destruct (mean_value _ _ _ _ _ _ (share_tracks _ _ _ _ _ (fixed _ _) (varying ts))
              along_t (middle_on_side _ _ Ht) Ht) as (dt & Edt & step_t).
  destruct (mean_value _ _ _ _ _ _ (share_tracks _ _ _ _ _ (varying xs) (constant_tracks _ _ _ Et))
              along_x (middle_on_side _ _ Hx) Hx) as (dx & Edx & step_x).
  rewrite step_x, step_t. by_comparison reaches.
Qed.
End Check.
