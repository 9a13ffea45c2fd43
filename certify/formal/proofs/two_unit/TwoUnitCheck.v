(* The checker of a two-unit-uniform certificate, and the proof that it is sound. The two ends of
   the region are compared exactly, and a tree of boxes covers what lies between them. *)
From Coq Require Import Reals QArith Qreals Lra.
From Certify Require Import UniformStatement Sums Enclosure.
From Certify Require Import TwoUnitRegion TwoUnitEnds TwoUnitRatio TwoUnitGuarantee TwoUnitBox.
Open Scope R_scope.

(* A box is a leaf, or is halved along x or along t, with the lower half first. *)
Inductive tree := L | X (lower upper : tree) | T (lower upper : tree).

Fixpoint check_tree (precisions : list positive) (bound : Q) (cover : tree) (xs ts : side) : bool :=
  match cover with
  | L => at_some precisions (fun _ => check_box bound xs ts)
  | X lower upper =>
      let m := middle xs in
      check_tree precisions bound lower (fst xs, m) ts &&& check_tree precisions bound upper (m, snd xs) ts
  | T lower upper =>
      let m := middle ts in
      check_tree precisions bound lower xs (fst ts, m) &&& check_tree precisions bound upper xs (m, snd ts)
  end.

Lemma in_some_half ends m s : on_side ends s -> on_side (fst ends, m) s \/ on_side (m, snd ends) s.
Proof. unfold on_side. cbn [fst snd]. lra. Qed.

Lemma check_tree_sound precisions bound cover : forall xs ts,
  check_tree precisions bound cover xs ts = true -> box_holds bound xs ts.
Proof.
  induction cover as [| lower IHl upper IHu | lower IHl upper IHu]; intros xs ts; cbn [check_tree].
  - intros [p H]%at_some_sound. exact (check_box_sound _ _ _ H).
  - intros [Hl%IHl Hu%IHu]%both x t Hx Ht. destruct (in_some_half xs (middle xs) x Hx); auto.
  - intros [Hl%IHl Hu%IHu]%both x t Hx Ht. destruct (in_some_half ts (middle ts) t Ht); auto.
Qed.

(* The bound is at most [served start]. *)
Definition check_low_end (bound start : Q) : bool :=
  Qle_bool start 3 &&& Qle_bool (bound * (2 + 2 * start + start * start)) (2 + 2 * start).

(* The bound is at most 1 - 2 * sqrt 2 / (stop * stop). Both sides are squared. *)
Definition check_high_end (bound stop : Q) : bool :=
  let slack := ((1 - bound) * (stop * stop))%Q in Qle_bool 2 stop &&& Qle_bool 8 (slack * slack).

Lemma Q2R_whole n : Q2R (n # 1) = IZR n.
Proof. unfold Q2R. cbn. field. Qed.

Lemma check_low_end_sound bound start x y :
  check_low_end bound start = true -> in_region x y -> x <= Q2R start -> Q2R bound <= share_at x y.
Proof.
  intros [H3%no_more_sound H%no_more_sound]%both Hregion Hx. pose proof (proj1 Hregion).
  repeat rewrite ?Q2R_mult, ?Q2R_plus, ?Q2R_whole in *.
  apply Rle_trans with (served x); [| apply low_end; assumption || lra].
  apply Rle_trans with (served (Q2R start)); [apply le_div; nra | apply served_decreases; lra].
Qed.

Lemma check_high_end_sound bound stop x y : Q2R bound <= 1 ->
  check_high_end bound stop = true -> in_region x y -> Q2R stop <= x -> Q2R bound <= share_at x y.
Proof.
  intros Hbound [H2%no_more_sound H%no_more_sound]%both Hregion Hx.
  repeat rewrite ?Q2R_mult, ?Q2R_minus, ?Q2R_whole in *.
  eapply Rle_trans; [| apply high_end; assumption || lra].
  assert (Hsquares : 0 < Q2R stop * Q2R stop <= x * x) by (clear H; nra).
  assert (2 * sqrt 2 <= (1 - Q2R bound) * (Q2R stop * Q2R stop)).
  { pose proof (sqrt_sqrt 2). apply Rsqr_incr_0_var; [unfold Rsqr | apply Rmult_le_pos]; lra. }
  assert (2 * sqrt 2 / (x * x) <= (1 - Q2R bound) / 1); [| lra].
  apply div_le_div; [lra | lra |].
  pose proof (Rmult_le_compat_l (1 - Q2R bound) _ _ ltac:(lra) (proj2 Hsquares)). lra.
Qed.

(* The cover has x from [start] to [stop], and t from 0 to [top]. *)
Definition check_two_units (precisions : list positive) (bound start stop top : Q) (cover : tree) : bool :=
  Qle_bool bound 1 &&& check_low_end bound start &&& check_high_end bound stop &&&
  check_tree precisions bound cover (start, stop) (0%Q, top).

Lemma check_two_units_sound precisions bound start stop top cover low :
  check_two_units precisions bound start stop top cover = true ->
  0 <= low -> Q2R top = 1 \/ low = 0 /\ Q2R top = 0 -> two_unit_guarantee (Q2R bound) low.
Proof.
  intros [[[Hbound%no_more_sound Hlow]%both Hhigh]%both Hboxes%check_tree_sound]%both Hfrom Htop.
  rewrite Q2R_whole in Hbound. apply (region_gives_guarantee _ _ Hfrom Hbound). intros x y Hregion edge.
  destruct (Rle_dec x (Q2R start)); [now apply (check_low_end_sound _ _ _ _ Hlow) |].
  destruct (Rle_dec (Q2R stop) x); [now apply (check_high_end_sound _ _ _ _ Hbound Hhigh) |].
  destruct (region_coordinates x y Hregion) as (t & Ht & E & at_edge).
  rewrite <- ratio_is_share, <- E by exact Hregion. apply Hboxes; unfold on_side; cbn [fst snd]; [lra |].
  rewrite Q2R_whole. destruct Htop as [-> | [zero%edge%at_edge ->]]; lra.
Qed.

Theorem checked_any_support precisions bound start stop cover :
  check_two_units precisions bound start stop 1 cover = true ->
  forall low, 0 <= low -> two_unit_guarantee (Q2R bound) low.
Proof. intros H low Hlow. apply (check_two_units_sound _ _ _ _ _ _ _ H Hlow). left. apply Q2R_whole. Qed.

Theorem checked_from_zero precisions bound start stop cover :
  check_two_units precisions bound start stop 0 cover = true -> two_unit_guarantee (Q2R bound) 0.
Proof. intros H. apply (check_two_units_sound _ _ _ _ _ _ _ H (Rle_refl 0)). rewrite Q2R_whole. now right. Qed.
