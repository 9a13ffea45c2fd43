(* Convex functions of a positive rate. A function is convex if it lies above its tangents, and it
   does so if its second derivative is not negative. *)
From Coq Require Import Reals Lra.
Open Scope R_scope.

Definition convex (f : R -> R) : Prop :=
  forall u v t, 0 < u -> 0 < v -> 0 <= t <= 1 -> f (t * u + (1 - t) * v) <= t * f u + (1 - t) * f v.

Definition above_tangents (f slope : R -> R) : Prop :=
  forall u w, 0 < u -> 0 < w -> f w + slope w * (u - w) <= f u.

Lemma mixture_pos u v t : 0 < u -> 0 < v -> 0 <= t <= 1 -> 0 < t * u + (1 - t) * v.
Proof. intros. destruct (Rle_dec u v); nra. Qed.

Lemma tangents_give_convex f slope : above_tangents f slope -> convex f.
Proof.
  intros H u v t Hu Hv Ht. pose proof (mixture_pos u v t Hu Hv Ht) as Hw.
  pose proof (Rmult_le_compat_l t _ _ ltac:(lra) (H u _ Hu Hw)).
  pose proof (Rmult_le_compat_l (1 - t) _ _ ltac:(lra) (H v _ Hv Hw)). lra.
Qed.

Lemma second_derivative_gives_tangents f f' f'' :
  (forall w, 0 < w -> derivable_pt_lim f w (f' w)) ->
  (forall w, 0 < w -> derivable_pt_lim f' w (f'' w)) ->
  (forall w, 0 < w -> 0 <= f'' w) -> above_tangents f f'.
Proof.
  intros Df Df' Hf''.
  assert (rises : forall a b, 0 < a < b -> f' a <= f' b).
  { intros a b Hab. destruct (MVT_cor2 f' f'' a b) as (c & E & Hc); [lra | intros; apply Df'; lra |].
    specialize (Hf'' c ltac:(lra)). nra. }
  intros u w Hu Hw. destruct (Rtotal_order u w) as [H | [-> | H]]; [| lra |].
  - destruct (MVT_cor2 f f' u w H) as (c & E & Hc); [intros; apply Df; lra |].
    specialize (rises c w ltac:(lra)). nra.
  - destruct (MVT_cor2 f f' w u H) as (c & E & Hc); [intros; apply Df; lra |].
    specialize (rises w c ltac:(lra)). nra.
Qed.

(* Finds the derivative of an expression built from + - * and /. The derivatives of its other parts
   must be among the hypotheses. *)
Ltac differentiate :=
  first
    [ eassumption | apply derivable_pt_lim_id | apply derivable_pt_lim_const
    | lazymatch goal with
      | |- derivable_pt_lim (fun w => @?f w + @?g w) _ _ => eapply (derivable_pt_lim_plus f g)
      | |- derivable_pt_lim (fun w => @?f w - @?g w) _ _ => eapply (derivable_pt_lim_minus f g)
      | |- derivable_pt_lim (fun w => @?f w * @?g w) _ _ => eapply (derivable_pt_lim_mult f g)
      | |- derivable_pt_lim (fun w => @?f w / @?g w) _ _ => eapply (derivable_pt_lim_div f g)
      end; differentiate
    | lra ].

Lemma derivative_equals f w d e : derivable_pt_lim f w d -> d = e -> derivable_pt_lim f w e.
Proof. intros H <-. exact H. Qed.

(** * The function v * ln v *)

(* The largest value of v * (s - ln v), over all rates v. *)
Definition psi (s : R) : R := exp (s - 1).

Lemma psi_bounds v s : 0 <= v -> v * (s - ln v) <= psi s.
Proof.
  unfold psi. intros [Hv | <-]; [| pose proof (exp_pos (s - 1)); lra].
  replace (s - 1) with (ln v + (s - 1 - ln v)) by ring. rewrite exp_plus, exp_ln by exact Hv.
  pose proof (exp_ineq1_le (s - 1 - ln v)). nra.
Qed.

Lemma psi_attained v : 0 < v -> psi (ln v + 1) = v.
Proof. intros Hv. unfold psi. replace (ln v + 1 - 1) with (ln v) by ring. apply exp_ln, Hv. Qed.

Lemma entropy_convex : convex (fun v => v * ln v).
Proof.
  apply tangents_give_convex with (slope := fun w => ln w + 1). intros u w Hu Hw.
  pose proof (psi_bounds u (ln w + 1) ltac:(lra)) as H. rewrite psi_attained in H; lra.
Qed.
