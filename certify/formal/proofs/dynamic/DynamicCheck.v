(* The checker for a "block-bound" with the benchmark "dynamic", and the theorem that it is sound. *)
From Coq Require Import Reals QArith Qreals Lia List.
From Certify Require Import DynamicStatement Ranges Enclosure BlockCheck.
From Certify Require Import SweepConditions SweepCheck DynamicGuarantee.

Section Check.
Variables (precisions : list positive) (x : Q).

(* A sweep proves its line for one capacity only. *)
Definition check_dynamic_line (K L : Z) (b g : Q) (stages : list stage) : bool :=
  (K =? L)%Z &&& at_some precisions (fun _ => sweep_holds (Z.to_nat K) b g stages).

Definition check_dynamic_blocks : Z -> option Z -> list (block_data (list stage)) -> bool :=
  check_blocks precisions 1 x check_dynamic_line.

Lemma check_dynamic_line_sound K L b g stages C : check_dynamic_line K L b g stages = true ->
  (1 <= K <= Z.of_nat C)%Z -> (Z.of_nat C <= L)%Z -> swept_line C (Q2R b) (Q2R g).
Proof.
  intros [<-%Z.eqb_eq [precision H%sweep_holds_sound]%at_some_sound]%both HK HL.
  now replace C with (Z.to_nat K) by lia.
Qed.

Theorem check_dynamic_blocks_sound K L data :
  check_dynamic_blocks K L data = true -> holds_on (dynamic_guarantee (Q2R x)) K L.
Proof.
  intros H C HC. apply covered_gives_dynamic_guarantee. rewrite <- RMicromega.Q2R_1.
  exact (check_blocks_sound _ _ _ _ swept_line check_dynamic_line_sound _ _ _ H C HC).
Qed.
End Check.
