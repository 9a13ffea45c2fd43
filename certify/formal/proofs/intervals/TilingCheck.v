(* Checks a list of blocks of any kind, and that they follow one another from K to L without a gap. *)
From Coq Require Import ZArith List.
From Certify Require Import Ranges Arithmetic.

Section Check.
Context {block : Type}.
Variables (first : block -> Z) (last : block -> option Z) (check : block -> bool).

Definition same_end (L M : option Z) : bool :=
  match L, M with Some l, Some m => (l =? m)%Z | None, None => true | _, _ => false end.

Fixpoint check_tiling (K : Z) (L : option Z) (blocks : list block) : bool :=
  match blocks with
  | nil => false
  | this :: others =>
      (first this =? K)%Z &&& check this &&&
      match others, last this with
      | nil, M => same_end M L
      | _ :: _, Some M => check_tiling (M + 1) L others
      | _ :: _, None => false
      end
  end.

Theorem check_tiling_sound P : (forall this, check this = true -> holds_on P (first this) (last this)) ->
  forall L blocks K, check_tiling K L blocks = true -> holds_on P K L.
Proof.
  intros sound L. induction blocks as [| this others IH]; intros K H; [discriminate |]. cbn [check_tiling] in H.
  apply both in H as [[<-%Z.eqb_eq Hthis%sound]%both rest]. destruct others.
  - destruct (last this), L; try discriminate; trivial. now apply Z.eqb_eq in rest as <-.
  - destruct (last this) as [M |]; [| discriminate]. apply holds_on_append with M; auto.
Qed.
End Check.
