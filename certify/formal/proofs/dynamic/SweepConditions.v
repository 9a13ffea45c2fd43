(* What the sweep of a dynamic line must establish, over the reals. Definitions only.
   There are C units, rates are per unit of capacity, and W n is the value of a count of n customers. *)
From Coq Require Import Reals.
Open Scope R_scope.

(* The largest value of kappa * v - rho * v * ln v + C * v * difference, over the rates v. *)
Definition phi (C : nat) (rho kappa difference : R) : R := rho * exp ((kappa + INR C * difference) / rho - 1).

(* Across a step of length h back along the clock, W rises to W', and by enough for both ends of the step. *)
Definition covers_step (C : nat) (h rho kappa eta : R) (W W' : nat -> R) : Prop :=
  (forall n, (n <= C)%nat -> W n + h * eta <= W' n) /\
  forall n, (n < C)%nat ->
    W n + h * phi C rho kappa (W (S n) - W n) <= W' n /\
    W n + h * phi C rho kappa (W' (S n) - W' n) <= W' n.

(* [swept C full span rhos kappas etas W]: a sweep that began with the value [full] for the full state,
   and 0 for the others, has gone back by [span] and reached W. The other three numbers are the integrals
   of the weights so far. Every value may be rounded up. *)
Inductive swept (C : nat) (full : R) : R -> R -> R -> R -> (nat -> R) -> Prop :=
| swept_start W : (forall n, (n < C)%nat -> 0 <= W n) -> full <= W C -> swept C full 0 0 0 0 W
| swept_step span rhos kappas etas W h rho kappa eta W' :
    swept C full span rhos kappas etas W -> 0 < h -> 0 < rho -> covers_step C h rho kappa eta W W' ->
    swept C full (span + h) (rhos + h * rho) (kappas + h * kappa) (etas + h * eta) W'.

(* A sweep of the whole clock proves the line (b, g). *)
Definition swept_line (C : nat) (b g : R) : Prop :=
  exists rhos kappas etas W, swept C (- etas) 1 rhos kappas etas W /\ rhos * b <= kappas /\ W O <= rhos * g.
