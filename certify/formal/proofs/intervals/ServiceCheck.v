(* Checks [needed <= factor * service K v], the form of every condition on a fixed rate.
   With T the odds of service, that is [needed <= (factor - needed) * T], so terms of T are added
   until it holds. Denominators are cleared first: enough precision then settles a tie exactly. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import Statement Conditions Service Enclosure.
Open Scope R_scope.

Section Check.
Context {precision : Precision}.

(* Each term is the last one times [busy * up / down]. In place of dividing it by [down], the
   shortfall is multiplied. *)
Fixpoint makes_up (terms : nat) (busy : Z) (up down last shortfall : I.type) : bool :=
  match terms with
  | O => false
  | S fewer =>
      let last := (last * of_Z busy * up)%I in
      let shortfall := (shortfall * down - last)%I in
      if at_most shortfall (of_Z 0) then true else makes_up fewer (busy - 1) up down last shortfall
  end.

(* After so many terms, either the sum is huge or the rest is too small to see. *)
Definition useful_terms (K : Z) : nat := Z.to_nat (Z.min K (3 * Z.sqrt (K * Zpos bits) + Zpos bits)).

(* The factor is [a - c * ln v]. *)
Definition serves (K : Z) (v a c needed : Q) : bool :=
  let gap := (a - needed)%Q in
  let scale := inject_Z (Zpos (Qden gap * Qden needed)) in
  let logarithm := if Qeq_bool c 0 then of_Z 0 else (of_Q (scale * c) * log (of_Q v))%I in
  makes_up (useful_terms K) K (of_Z (Zpos (Qden v))) (of_Z K * of_Z (Qnum v))%I
    (of_Q (scale * gap) - logarithm)%I (of_Q (scale * needed)).

Lemma makes_up_sound K n d up down gap needed :
  (1 <= K)%Z -> 0 < n -> 0 < d -> encloses up d -> encloses down (IZR K * n) ->
  forall terms j scale last shortfall, 0 < scale ->
    encloses last (scale * gap * term K (n / d) j) ->
    encloses shortfall (scale * (needed - gap * partial_odds K (n / d) j)) ->
    makes_up terms (K - Z.of_nat j) up down last shortfall = true ->
    exists k, needed <= gap * partial_odds K (n / d) k.
Proof.
  intros HK Hn Hd Hup Hdown. apply IZR_le in HK.
  induction terms as [| terms IH]; intros j scale last shortfall Hscale Hlast Hshort; [discriminate |].
  cbn [makes_up]. set (last' := (last * _ * up)%I). set (shortfall' := (_ - last')%I).
  set (scale' := scale * (IZR K * n)).
  assert (0 < scale') by (apply Rmult_lt_0_compat; nra).
  assert (Hlast' : encloses last' (scale' * gap * term K (n / d) (S j))).
  { replace (scale' * _ * _) with (scale * gap * term K (n / d) j * IZR (K - Z.of_nat j) * d).
    - unfold last'. enclose.
    - unfold scale'. cbn [term]. rewrite minus_IZR, <- INR_IZR_INZ. field. lra. }
  assert (Hshort' : encloses shortfall' (scale' * (needed - gap * partial_odds K (n / d) (S j)))).
  { replace (scale' * _) with (scale * (needed - gap * partial_odds K (n / d) j) * (IZR K * n)
                               - scale' * gap * term K (n / d) (S j)).
    - unfold shortfall'. enclose.
    - unfold scale', partial_odds. cbn [sum_below]. ring. }
  destruct (at_most shortfall' (of_Z 0)) eqn:done.
  - intros _. exists (S j). pose proof (at_most_sound _ _ _ _ done Hshort' (of_Z_encloses 0)). nra.
  - replace (K - Z.of_nat j - 1)%Z with (K - Z.of_nat (S j))%Z by lia. now apply (IH (S j) scale').
Qed.

Lemma odds_suffice K v k factor needed : (1 <= K)%Z -> 0 < v -> 0 < needed ->
  needed <= (factor - needed) * partial_odds K v k -> needed <= factor * service K v.
Proof.
  intros HK Hv Hneeded H.
  assert (HT : 0 <= partial_odds K v k).
  { clear H. unfold partial_odds. induction k; cbn [sum_below]; [lra |].
    pose proof (term_nonneg K v (S k) HK Hv). lra. }
  pose proof (partial_odds_bound_service K v k _ HK Hv (conj HT (Rle_refl _))) as bound.
  set (T := partial_odds K v k) in *.
  apply Rle_trans with (factor * (T / (1 + T))); [| apply Rmult_le_compat_l; nra].
  apply Rmult_le_reg_r with (1 + T); [lra |].
  replace (factor * _ * _) with (factor * T) by (field; lra). lra.
Qed.

Lemma serves_sound K v a c needed : (1 <= K)%Z -> 0 < Q2R v -> 0 < Q2R needed ->
  serves K v a c needed = true -> Q2R needed <= (Q2R a - Q2R c * ln (Q2R v)) * service K (Q2R v).
Proof.
  unfold serves. set (scale := inject_Z _). intros HK Hv Hneeded H.
  assert (Hscale : 0 < Q2R scale) by now apply positive_sound.
  assert (Hd : 0 < IZR (Zpos (Qden v))) by now apply IZR_lt.
  assert (Hn : 0 < IZR (Qnum v)) by (apply Rinv_0_lt_compat in Hd; unfold Q2R in Hv; nra).
  rewrite <- (Z.sub_0_r K) in H at 2.
  eapply (makes_up_sound K _ _ _ _ (Q2R a - Q2R c * ln (Q2R v) - Q2R needed) (Q2R needed) HK Hn Hd)
    with (j := O) (scale := Q2R scale) in H; [| enclose | enclose | exact Hscale | |].
  - destruct H as [k H]. now apply odds_suffice with k.
  - replace (Q2R scale * _ * _) with (Q2R (scale * (a - needed)) - Q2R (scale * c) * ln (Q2R v))
      by (rewrite !Q2R_mult, Q2R_minus; cbn [term]; ring).
    enclose. destruct (Qeq_bool c 0) eqn:zero; [| enclose].
    rewrite Q2R_mult, (Qeq_eqR _ _ (Qeq_bool_eq _ _ zero)), RMicromega.Q2R_0, Rmult_0_r, Rmult_0_l. enclose.
  - replace (Q2R scale * _) with (Q2R (scale * needed))
      by (rewrite Q2R_mult; unfold partial_odds; cbn [sum_below]; ring).
    enclose.
Qed.
End Check.
