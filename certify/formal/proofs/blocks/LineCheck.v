(* Completes the checker for the benchmark "inventory". A line is checked by running its recurrence
   from the full state, with every cost rounded down. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import Statement AlphaStatement Ranges DeformedLog Lines Guarantee.
From Certify Require Import Enclosure DeformedLogCheck BlockCheck.
Open Scope R_scope.

Section Recurrence.
Context {precision : Precision}.
Variables (alpha : Q) (L : Z) (b g : enclosure).

(* c is the cost with i of L units busy. *)
Fixpoint recurs (steps : nat) (i : Z) (c : enclosure) : bool :=
  at_most (of_Z 0) c &&&
  match surplus_bound alpha (b - c) with
  | None => false
  | Some y =>
      match steps with
      | O => at_most y (g - of_Z i / of_Z L * c)
      | S fewer =>
          let limit := ((g - y) * of_Z L / of_Z i)%I in
          let next := lower_end limit in
          (0 <? i)%Z &&& at_most next limit &&& recurs fewer (i - 1) next
      end
  end.

Lemma recurs_sound b' g' : 0 < Q2R alpha -> (1 <= L)%Z -> encloses b b' -> encloses g g' ->
  forall steps i ci c, encloses ci c -> recurs steps i ci = true -> recurrence (Q2R alpha) b' g' L i c.
Proof.
  intros Halpha HL%IZR_le Hb Hg. induction steps as [| steps IH]; intros i ci c Hc [nonnegative H]%both;
    (destruct (surplus_bound alpha (b - ci)) as [yi |] eqn:E; [| discriminate]);
    (apply (surplus_bound_sound _ Halpha _ (b' - c)) in E as (y & Hy & best); [| enclose]).
  - apply recurrence_stop; [by_comparison nonnegative |].
    apply (surplus_at_most_weaken _ _ _ _ best). by_comparison H.
  - apply both in H as [[Hi%Z.ltb_lt%IZR_lt rounded]%both rest].
    destruct (lower_end_encloses ((g - yi) * of_Z L / of_Z i)) as [next Hnext].
    apply recurrence_step with next; [by_comparison nonnegative | | exact (IH _ _ _ Hnext rest)].
    apply (surplus_at_most_weaken _ _ _ _ best).
    assert (H : next <= (g' - y) * IZR L / IZR i) by by_comparison rounded.
    apply (Rmult_le_compat_l (IZR i / IZR L)) in H; [| apply Rle_mult_inv_pos; lra].
    replace (_ * (_ / IZR i)) with (g' - y) in H by (field; lra). lra.
Qed.
End Recurrence.

Definition check_inventory_line precisions (alpha : Q) (K L : Z) (b g : Q) (steps : Z) : bool :=
  (0 <=? steps)%Z &&&
  at_some precisions (fun _ => recurs alpha L (of_Q b) (of_Q g) (Z.to_nat steps) (L - 1) (of_Q g)).

Definition check_inventory precisions (alpha x : Q) (K : Z) (L : option Z) (data : list (block_data Z)) : bool :=
  less 0 alpha &&& check_blocks precisions alpha x (check_inventory_line precisions alpha) K L data.

Lemma check_inventory_covers precisions alpha x K L data : check_inventory precisions alpha x K L data = true ->
  0 < Q2R alpha /\ holds_on (fun C => Conditions.covered (Q2R alpha) (inventory_line (Q2R alpha) C) (Q2R x) C) K L.
Proof.
  intros [Halpha%positive_sound H]%both. split; [exact Halpha |]. revert H. apply check_blocks_sound.
  clear K L. intros K L b g steps C [_ [p H]%at_some_sound]%both HK HL.
  apply recurrence_proves_line with L (Q2R g); [lia | lra |].
  refine (recurs_sound _ _ _ _ _ _ Halpha _ _ _ _ _ _ _ _ H); enclose. lia.
Qed.

Theorem checked_alpha_guarantee precisions alpha x K L data :
  check_inventory precisions alpha x K L data = true -> holds_on (alpha_guarantee (Q2R alpha) (Q2R x)) K L.
Proof. intros [Halpha H]%check_inventory_covers C HC. apply covered_alpha_guarantee; auto. Qed.

Theorem checked_guarantee precisions x K L data : check_inventory precisions 1 x K L data = true ->
  holds_on (fun C => guarantee (Q2R x) C /\ geometric_guarantee (Q2R x) C) K L.
Proof. intros [_ H]%check_inventory_covers C HC. rewrite RMicromega.Q2R_1 in H. apply covered_guarantee; auto. Qed.
