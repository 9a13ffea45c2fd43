(* Upper bounds in interval arithmetic, and a fast one for the exponential. A sweep takes millions of
   exponentials but needs only their upper ends, which a short series and a few squarings give. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Sums ExpSeries Arithmetic.
Open Scope R_scope.

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [H | <-]; [now apply Rlt_le, exp_increasing | lra]. Qed.

Section Bounds.
Context {precision : Precision}.

(* The interval holds a number that is at least x. *)
Definition caps (a : enclosure) (x : R) : Prop := exists y, encloses a y /\ x <= y.

(* The larger of two upper ends, as a single number. If that is infinite, the interval stays wide. *)
Definition larger (a b : enclosure) : enclosure :=
  let either := hull a b in
  let top := upper_end either in
  if at_most either top then top else either.

Lemma larger_caps a b x y :
  encloses a x -> encloses b y -> exists z, encloses (larger a b) z /\ x <= z /\ y <= z.
Proof.
  intros Hx Hy. assert (H : encloses (hull a b) (Rmax x y)) by (apply hull_encloses, Rmax_case; auto).
  pose proof (Rmax_l x y). pose proof (Rmax_r x y). unfold larger.
  destruct (at_most _ _) eqn:finite; [| eauto].
  destruct (upper_end_encloses (hull a b)) as [z Hz]. pose proof (at_most_sound _ _ _ _ finite H Hz).
  exists z. split; [exact Hz | lra].
Qed.

(* Horner's rule for n terms of the series and its remainder, from the term j, whose coefficient is c.
   The coefficients are computed once, before the argument is given. *)
Fixpoint horner (n j : nat) (c : enclosure) : enclosure -> enclosure :=
  match n with
  | O => let remainder := (of_Z 2 * c)%I in fun _ => remainder
  | S fewer => let rest := horner fewer (S j) (c / of_Z (Z.of_nat (S j))) in fun z => (c + z * rest z)%I
  end.

Lemma horner_sound z_range z :
  encloses z_range z -> forall n j c_range c, encloses c_range c -> exp_term z j = c * z ^ j ->
  exists y, encloses (horner n j c_range z_range) y /\
    exp_series j z + z ^ j * y = exp_series (n + j) z + 2 * exp_term z (n + j).
Proof.
  intros Hz. induction n as [| n IH]; intros j c_range c Hc term; cbn [horner].
  - exists (2 * c). split; [enclose | cbn [plus]; rewrite term; ring].
  - destruct (IH (S j) (c_range / of_Z (Z.of_nat (S j)))%I (c / INR (S j))) as (y & Hy & sum).
    + rewrite INR_IZR_INZ. enclose.
    + rewrite exp_term_S, term. cbn [pow]. lra.
    + exists (c + z * y). split; [enclose |].
      rewrite Nat.add_succ_comm, <- sum, exp_series_S, term. cbn [pow]. ring.
Qed.

Fixpoint squared (times : nat) (a : enclosure) : enclosure :=
  match times with O => a | S fewer => squared fewer (a * a) end.

Lemma squared_caps times : forall a z, caps a (exp z) -> caps (squared times a) (exp (2 ^ times * z)).
Proof.
  induction times as [| times IH]; intros a z H; cbn [squared pow]; [now rewrite Rmult_1_l |].
  replace (2 * 2 ^ times * z) with (2 ^ times * (z + z)) by ring. apply IH.
  destruct H as (y & Hy & H). exists (y * y). split; [enclose |]. pose proof (exp_pos z). rewrite exp_plus.
  nra.
Qed.

(* These choices decide how tight the bound is, and cannot affect soundness. An exponent below -depth is
   rounded up to it. The exponent 0 is halved until it lies about 2^-spare above that floor. *)
Definition depth : Z := Zpos bits * 3 / 5.
Definition spare : Z := Z.sqrt (Zpos bits) / 2 + 1.
Definition halvings : nat := Z.to_nat (Z.log2_up depth + spare).
Definition series_terms : nat := Z.to_nat (Zpos bits / (spare + 2)).

(* A bound on scale * exp (slope * x + offset), as a function of x. A huge exponent gets no finite bound,
   so that a sweep that diverges does not build huge numbers. *)
Definition scaled_exp (scale slope offset : enclosure) : enclosure -> enclosure :=
  let shrink := of_Z (2 ^ Z.of_nat halvings) in
  let slope := (slope / shrink)%I in
  let offset := ((offset + of_Z depth) / shrink)%I in
  let scale := (scale * exponential (of_Z (- depth)))%I in
  let series := horner series_terms 0 (of_Z 1) in
  let zero := of_Z 0 in
  let half := (of_Z 1 / of_Z 2)%I in
  let times := halvings in
  fun x =>
    let z := larger (slope * x + offset) zero in
    if at_most z half then (scale * squared times (series z))%I else or_more zero.

Lemma series_caps n z_range z :
  encloses z_range z -> 0 <= z <= / 2 -> caps (horner n 0 (of_Z 1) z_range) (exp z).
Proof.
  intros Hz small. destruct (horner_sound z_range z Hz n 0 _ _ (of_Z_encloses 1)) as (y & Hy & sum);
    [cbn; ring |].
  exists y. split; [exact Hy |]. pose proof (exp_series_above (n + 0) z small).
  change (exp_series 0 z) with 0 in sum. lra.
Qed.

Theorem scaled_exp_caps scale_range slope_range offset_range x_range scale slope offset x : 0 <= scale ->
  encloses scale_range scale -> encloses slope_range slope -> encloses offset_range offset ->
  encloses x_range x ->
  caps (scaled_exp scale_range slope_range offset_range x_range) (scale * exp (slope * x + offset)).
Proof.
  intros positive Hscale Hslope Hoffset Hx. unfold scaled_exp.
  set (shrink := 2 ^ halvings). assert (0 < shrink) by (apply pow_lt; lra).
  assert (encloses (of_Z (2 ^ Z.of_nat halvings)) shrink) by (unfold shrink; rewrite pow_IZR; enclose).
  set (reduced := (_ * x_range + _)%I).
  assert (Hreduced : encloses reduced (slope / shrink * x + (offset + IZR depth) / shrink))
    by (unfold reduced; enclose).
  destruct (larger_caps _ _ _ _ Hreduced (of_Z_encloses 0)) as (z & Hz & above & nonnegative).
  destruct (at_most _ _) eqn:small.
  - assert (z <= 1 / 2) by by_comparison small.
    destruct (squared_caps halvings _ _ (series_caps series_terms _ z Hz ltac:(lra))) as (y & Hy & power).
    exists (scale * exp (IZR (- depth)) * y). split; [enclose |].
    rewrite Rmult_assoc. apply Rmult_le_compat_l; [exact positive |].
    apply Rle_trans with (exp (IZR (- depth)) * exp (shrink * z)).
    + rewrite <- exp_plus, opp_IZR. apply exp_monotone. apply (Rmult_le_compat_l shrink) in above; [| lra].
      replace (shrink * (_ + _)) with (slope * x + offset + IZR depth) in above by (field; lra). lra.
    + apply Rmult_le_compat_l; [apply Rlt_le, exp_pos | exact power].
  - eexists. split; [apply (or_more_encloses _ _ _ (of_Z_encloses 0)), Rmax_l | apply Rmax_r].
Qed.
End Bounds.
