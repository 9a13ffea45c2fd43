(* What a block certificate must satisfy, over the reals: MHR valuations, benchmark "inventory".
   Definitions only. The checker establishes [blocks], and the theory derives the guarantee from it.
   Rates are per unit of capacity. Capacities are in Z, since they can be too large for nat. *)
From Coq Require Import Reals.
From Certify Require Import Statement.
Open Scope R_scope.

(* At the fixed rate K * v, the weight of k idle units relative to none. It is 0 for k > K. *)
Fixpoint term (K : Z) (v : R) (k : nat) : R :=
  match k with O => 1 | S j => term K v j * (IZR K - INR j) / (IZR K * v) end.

(* The first n terms of the odds that a buyer finds a unit idle. *)
Definition partial_odds (K : Z) (v : R) (n : nat) : R := sum_below (fun k => term K v (S k)) n.

(* The service level: the share of buyers who find one of K units idle, at the rate K * v. *)
Definition service (K : Z) (v : R) : R :=
  let T := partial_odds K v (Z.to_nat K) in T / (1 + T).

(* The largest value of v * (s - ln v). *)
Definition psi (s : R) : R := exp (s - 1).

(* From the cost c with i of L units busy, the recurrence reaches a cost that serves every emptier
   state, and no cost on the way is negative. Each cost may be rounded down. *)
Inductive recurrence (L : Z) (b g : R) : Z -> R -> Prop :=
| recurrence_stop i c :
    0 <= c -> psi (b - c) + IZR i / IZR L * c <= g -> recurrence L b g i c
| recurrence_step i c next :
    0 <= c -> (0 < i)%Z -> next <= (g - psi (b - c)) * IZR L / IZR i ->
    recurrence L b g (i - 1) next -> recurrence L b g i c.

(* The recurrence for the line (b, g), started at the full end. *)
Definition line (L : Z) (b g : R) : Prop :=
  0 < g /\ exists c, c <= g /\ recurrence L b g (L - 1) c.

(* On the demand p = b - ln v, the fixed rate v earns the share x of g. *)
Definition reaches (x : R) (K : Z) (b g v : R) : Prop :=
  x * g <= v * service K v * (b - ln v).

(* Cells lead from the rate v to the high range. A block with no last capacity has no cells. *)
Inductive cover (x : R) (K : Z) : option Z -> R -> Prop :=
| cover_high L v :
    x <= v * service K v -> cover x K L v
| cover_cell L b g v next :
    v < next -> line L b g -> reaches x K b g v -> reaches x K b g next ->
    cover x K (Some L) next -> cover x K (Some L) v.

(* The capacities from K to L, or from K on if L is None. *)
Definition block (x : R) (K : Z) (L : option Z) : Prop :=
  0 < x /\ (1 <= K)%Z /\ exists start, 0 < start /\ x <= service K start /\ cover x K L start.

(* Blocks that follow one another without a gap, from K to L. *)
Inductive blocks (x : R) : Z -> option Z -> Prop :=
| blocks_last K L : block x K L -> blocks x K L
| blocks_more K M L : block x K (Some M) -> blocks x (M + 1) L -> blocks x K L.

Definition within (K : Z) (L : option Z) (C : nat) : Prop :=
  (K <= Z.of_nat C)%Z /\ match L with Some last => (Z.of_nat C <= last)%Z | None => True end.
