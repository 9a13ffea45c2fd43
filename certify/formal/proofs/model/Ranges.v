(* Ranges of capacities. A result is proved one range at a time; the lemmas here join the ranges,
   and give the whole the form that it has in Result.v. The ends of a range are in Z, because they
   can be too large for Coq's unary nat. *)
From Coq Require Import ZArith Lia.

(* C lies between K and L, or is at least K if L is None. *)
Definition within (K : Z) (L : option Z) (C : nat) : Prop :=
  (K <= Z.of_nat C)%Z /\ match L with Some last => (Z.of_nat C <= last)%Z | None => True end.

Definition holds_on (P : nat -> Prop) (K : Z) (L : option Z) : Prop := forall C, within K L C -> P C.

Lemma holds_on_append P K M L : holds_on P K (Some M) -> holds_on P (M + 1) L -> holds_on P K L.
Proof.
  intros first second C [HK HL]. destruct (Z_le_gt_dec (Z.of_nat C) M).
  - now apply first.
  - apply second. split; [lia | exact HL].
Qed.

Lemma holds_on_weaken (P Q : nat -> Prop) K L : (forall C, P C -> Q C) -> holds_on P K L -> holds_on Q K L.
Proof. unfold holds_on. auto. Qed.

Lemma endless_range P K : holds_on P K None -> forall C, Z.to_nat K <= C -> P C.
Proof. intros H C HK. apply H. split; [lia | trivial]. Qed.

(* The first hypothesis keeps [Z.to_nat] from turning negative ends into the range from 0 to 0. *)
Lemma bounded_range P K L : (0 <? K)%Z = true -> holds_on P K (Some L) ->
  forall C, Z.to_nat K <= C -> C <= Z.to_nat L -> P C.
Proof. intros positive%Z.ltb_lt H C HK HL. apply H. split; lia. Qed.

Lemma one_or_several C : 1 <= C -> C = 1 \/ 2 <= C.
Proof. lia. Qed.
