(* Checks that G(K) >= x. The comparison is exact where the two are equal, as G(3) and 15/19 are. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import Service Tail Arithmetic ServiceCheck.
Open Scope R_scope.

Definition check_tail (precisions : list positive) (x : Q) (K : Z) : bool :=
  (2 <=? K)%Z &&& service_reaches precisions K (inject_Z (K - 1) / inject_Z K) 1 x.

Theorem check_tail_sound precisions x K : check_tail precisions x K = true -> Q2R x <= tail_share (Z.to_nat K).
Proof.
  intros [HK%Z.leb_le H]%both. rewrite tail_share_service, INR_IZR_INZ, Z2Nat.id by lia.
  apply service_reaches_sound in H; [| lia |]; rewrite Q2R_quotient, !Q2R_inject_Z, minus_IZR in *.
  - rewrite RMicromega.Q2R_1 in H. lra.
  - apply IZR_le in HK. apply Rdiv_lt_0_compat; lra.
Qed.
