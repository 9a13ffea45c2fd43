(* Rational numbers written with machine integers, which Coq reads several times faster than its own
   binary numerals. Nothing is proved about them: a checker takes whatever rational they compute to. *)
From Coq Require Import QArith Uint63.
From Coq Require Export PrimInt63.

(* The fractions n / d and - n / d. *)
Definition q (n d : int) : Q := to_Z n # Z.to_pos (to_Z d).
Definition minus_q (n d : int) : Q := - q n d.

Arguments q (n d)%uint63_scope.
Arguments minus_q (n d)%uint63_scope.
