(* The checker of a lower-bound certificate for regular valuations, and the proof that it is sound.
   G falls from C = 2 to C = 3 and rises from there, so at most two values of it are compared. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import RegularStatement Arithmetic Tail TailCheck RegularGuarantee.
Open Scope R_scope.

Definition check_regular_at (precisions : list positive) (x : Q) (K : Z) : bool :=
  (2 <=? K)%Z &&& less 0 x &&& check_tail precisions x K.

Definition check_regular_from (precisions : list positive) (x : Q) (K : Z) : bool :=
  check_regular_at precisions x K &&& (if (K =? 2)%Z then check_tail precisions x 3 else true).

Theorem regular_at precisions x K : check_regular_at precisions x K = true ->
  forall C, (Z.to_nat K <= C)%nat -> (C <= Z.to_nat K)%nat -> regular_guarantee (Q2R x) C.
Proof.
  intros [[HK%Z.leb_le Hx%positive_sound]%both H%check_tail_sound]%both C ? ?.
  replace C with (Z.to_nat K) by lia. apply tail_share_gives_regular_guarantee; [lia | lra].
Qed.

Theorem regular_from precisions x K : check_regular_from precisions x K = true ->
  forall C, (Z.to_nat K <= C)%nat -> regular_guarantee (Q2R x) C.
Proof.
  intros [[[HK%Z.leb_le Hx%positive_sound]%both at_K%check_tail_sound]%both at_3]%both C HC.
  apply tail_share_gives_regular_guarantee; [lia | split; [lra |]].
  destruct (Nat.eq_dec C (Z.to_nat K)) as [-> | later]; [exact at_K |]. destruct (Z.eqb_spec K 2).
  - apply (Rle_trans _ _ _ (check_tail_sound _ _ _ at_3)), tail_share_rises. lia.
  - apply (Rle_trans _ _ _ at_K), tail_share_rises. lia.
Qed.
