(* What a block certificate must show about one capacity, stated over the real numbers. This file
   holds definitions only: BlockCheck.v establishes [covered], and Cover.v derives a guarantee from it.

   x is the share to prove, and rates are per unit of capacity. [line b g] says that no policy of the
   benchmark earns more than g per unit from the demand whose price is b - u(v) at the rate v, where u
   is the deformed logarithm. Each benchmark brings its own meaning of [line]. *)
From Coq Require Import Reals.
From Certify Require Import AlphaStatement.
From Certify Require Export Convexity Service Ranges.
Open Scope R_scope.

Section Conditions.
Variables (alpha : R) (line : R -> R -> Prop) (x : R).

(* On the demand of the line (b, g), K units at the fixed rate v earn the share x of g. *)
Definition reaches (K : Z) (b g v : R) : Prop :=
  x * g <= v * service K v * (b - deformed_log alpha v).

(* Cells, each with its line, lead from the rate v up to the high range. *)
Inductive cover (K : Z) : R -> Prop :=
| cover_high v :
    x <= v * service K v -> cover K v
| cover_cell b g v next :
    v < next -> 0 < g -> line b g -> reaches K b g v -> reaches K b g next -> cover K next -> cover K v.

(* With the service level of some K <= C units, the low range ends at [start] and a cover begins there. *)
Definition covered (C : nat) : Prop :=
  0 < x /\ exists K start, (1 <= K <= Z.of_nat C)%Z /\ 0 < start /\ x <= service K start /\ cover K start.
End Conditions.
