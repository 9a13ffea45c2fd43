(* From the ranges that the checker proves, one part at a time, to the form of a result. *)
From Coq Require Import Reals Lia.
From Certify Require Import Statement Conditions Guarantee.
Open Scope R_scope.

Lemma blocks_append x K M L : blocks x K (Some M) -> blocks x (M + 1) L -> blocks x K L.
Proof.
  remember (Some M) as last eqn:E. induction 1; subst; eauto using blocks_more.
Qed.

Lemma endless_range x K : blocks x K None ->
  forall C, (Z.to_nat K <= C)%nat -> guarantee x C /\ geometric_guarantee x C.
Proof. intros H C HK. apply (blocks_guarantee x _ _ C H). split; [lia | trivial]. Qed.

Lemma bounded_range x K L : blocks x K (Some L) ->
  forall C, (Z.to_nat K <= C)%nat -> (C <= Z.to_nat L)%nat -> guarantee x C /\ geometric_guarantee x C.
Proof.
  intros H C HK HL. apply (blocks_guarantee x _ _ C H).
  assert (1 <= K)%Z by (inversion H as [? ? (_ & ? & _) | ? ? ? (_ & ? & _)]; assumption).
  split; lia.
Qed.

Lemma one_or_several C : (1 <= C)%nat -> C = 1%nat \/ (2 <= C)%nat.
Proof. lia. Qed.
