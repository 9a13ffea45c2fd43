(* The checker for a certificate of the kind "block-refutation", and the theorems that it is sound. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import Statement AlphaStatement Ranges Refutation BlockRefutation.
From Certify Require Import Enclosure DeformedLogCheck TilingCheck CeilingCheck.
Open Scope R_scope.

Record refuting_block := Refuting {
  refuting_from : Z; refuting_to : Z; refuting_b : Q; refuting_g : Q;
  refuting_rate : Q; refuting_static : Q; refuting_steps : Z }.

Section Policy.
Context {precision : Precision}.
Variables (alpha : Q) (K : Z) (b g : enclosure).

(* The recurrence may stop as soon as the rate [final] nets g. *)
Variables final log_final : enclosure.

(* c is the cost with i of K units busy. Each new cost is rounded up. *)
Fixpoint reaches_g (steps : nat) (i : Z) (c : enclosure) : bool :=
  at_most (of_Z 0) c &&&
  if at_most g (final * (b - c - log_final)) then true else
  match steps, surplus alpha (b - c) with
  | S fewer, Some y =>
      let least := ((g - y) * of_Z K / of_Z i)%I in
      let next := upper_end least in
      (0 <? i)%Z &&& at_most least next &&& reaches_g fewer (i - 1) next
  | _, _ => false
  end.

Lemma reaches_g_sound b' g' v : 0 < Q2R alpha -> (1 <= K)%Z -> encloses b b' -> encloses g g' ->
  0 < v -> encloses final v -> encloses log_final (deformed_log (Q2R alpha) v) ->
  forall steps i ci c, encloses ci c -> reaches_g steps i ci = true -> nets_enough (Q2R alpha) b' g' K i c.
Proof.
  intros Halpha HK%IZR_le Hb Hg Hv Hfinal Hlog.
  induction steps as [| steps IH]; intros i ci c Hc [nonnegative H]%both;
    assert (0 <= c) by (by_comparison nonnegative);
    (destruct (at_most g _) eqn:stop; [apply nets_stop with v; trivial; by_comparison stop |]); [discriminate |].
  destruct (surplus alpha (b - ci)) as [yi |] eqn:E; [| discriminate].
  apply (surplus_sound _ Halpha _ (b' - c)) in E as (w & Hw & Hprice & Hy & _); [| enclose].
  apply both in H as [[Hi%Z.ltb_lt%IZR_lt rounded]%both rest].
  destruct (upper_end_encloses ((g - yi) * of_Z K / of_Z i)) as [next Hnext].
  apply nets_step with w next; [trivial | trivial | lra | | exact (IH _ _ _ Hnext rest)]. set (y := w * _) in *.
  assert (H : (g' - y) * IZR K / IZR i <= next) by by_comparison rounded.
  apply (Rmult_le_compat_l (IZR i / IZR K)) in H; [| apply Rle_mult_inv_pos; lra].
  replace (_ * (_ / IZR i)) with (g' - y) in H by (field; lra). lra.
Qed.
End Policy.

(* The surplus of s reaches g just if the rate g^(1/alpha) earns g from the demand s - u(v). Testing
   that one rate also deals with an infinite surplus. *)
Definition check_policy {precision : Precision} (alpha : Q) (K : Z) (b g : Q) (steps : Z) : bool :=
  let final := power (of_Q g) (of_Q (/ alpha)) in
  reaches_g alpha K (of_Q b) (of_Q g) final (log_of alpha final) (Z.to_nat steps) (K - 1) (of_Q g).

Definition check_refuting_block precisions (alpha x : Q) '(Refuting K L b g rate static steps) : bool :=
  less 0 alpha &&& (1 <=? K)%Z &&& (0 <=? steps)%Z &&& less 0 g &&& less static (x * g)
  &&& at_some precisions (fun _ => check_policy alpha K b g steps)
  &&& at_some precisions (fun _ => check_ceiling alpha L (of_Q b) (of_Q static) rate).

Definition check_refuting_blocks precisions (alpha x : Q) : Z -> option Z -> list refuting_block -> bool :=
  check_tiling refuting_from (fun block => Some (refuting_to block)) (check_refuting_block precisions alpha x).

Lemma check_refuting_blocks_sound precisions alpha x K L data :
  check_refuting_blocks precisions alpha x K L data = true -> holds_on (beaten (Q2R alpha) (Q2R x)) K L.
Proof.
  apply check_tiling_sound. clear. intros [K L b g rate static steps] H C [HKC HCL]. cbn in HKC, HCL.
  apply both in H as [[H [p policy]%at_some_sound]%both [q ceiling]%at_some_sound].
  apply both in H as [[[[Halpha%positive_sound HK%Z.leb_le]%both _]%both Hg%positive_sound]%both ratio%less_sound].
  rewrite Q2R_mult in ratio. apply (block_is_beaten _ (Q2R b) (Q2R g) K Hg _ L (Q2R static)); [lia | lia | lra | |].
  - refine (check_ceiling_sound _ _ _ _ _ _ _ Halpha _ _ ceiling); enclose.
  - assert (Hfinal : @encloses p (power (of_Q g) (of_Q (/ alpha))) (Rpower (Q2R g) (Q2R (/ alpha))))
      by (unfold power, Rpower; enclose).
    refine (reaches_g_sound _ _ _ _ _ _ _ _ _ Halpha HK _ _ (exp_pos _) Hfinal
              (log_of_encloses _ _ _ Hfinal) _ _ _ _ _ policy); enclose.
Qed.

Theorem checked_alpha_refuted_blocks precisions alpha x K L data :
  check_refuting_blocks precisions alpha x K L data = true -> holds_on (alpha_refuted (Q2R alpha) (Q2R x)) K L.
Proof. intros H%check_refuting_blocks_sound C HC. now apply beaten_is_alpha_refuted, H. Qed.

Theorem checked_refuted_blocks precisions x K L data :
  check_refuting_blocks precisions 1 x K L data = true -> holds_on (refuted (Q2R x)) K L.
Proof.
  intros H%check_refuting_blocks_sound C HC. rewrite RMicromega.Q2R_1 in H. now apply beaten_is_refuted, H.
Qed.
