(* The checker for a certificate of the kind "block-bound", and the theorem that it is sound.
   Each benchmark proves its lines in its own way, so the check of a line is a parameter. *)
From Coq Require Import Reals QArith Qreals Lra Lia List.
From Certify Require Import AlphaStatement Service Ranges Conditions.
From Certify Require Import Enclosure ServiceCheck DeformedLogCheck TilingCheck.
Open Scope R_scope.

(* A line comes with the witness that its benchmark needs, such as a number of steps. *)
Record line_data (witness : Type) := Line { line_b : Q; line_g : Q; line_witness : witness; line_end : Q }.
Record block_data (witness : Type) :=
  Block { block_from : Z; block_to : option Z; block_start : Q; block_lines : list (line_data witness) }.
Arguments Line {witness}.
Arguments Block {witness}.

Section Check.
Context {witness : Type}.
Variables (precisions : list positive) (alpha x : Q).

(* [check_line K L b g w] checks the line (b, g) for the capacities from K to L. *)
Variable check_line : Z -> Z -> Q -> Q -> witness -> bool.

Definition check_low_range (K : Z) (v : Q) : bool := service_reaches precisions K v 1 x.
Definition check_high_range (K : Z) (v : Q) : bool := service_reaches precisions K v v x.

Definition check_cell_end (K : Z) (b g v : Q) : bool :=
  match exact_log alpha v with
  | Some u => service_reaches precisions K v (v * (b - u)) (x * g)
  | None =>
      at_some precisions (fun _ => serves K (load_of K v) (of_Q v * (of_Q b - log_of alpha (of_Q v))) (x * g))
  end.

(* A block with no last capacity may have no lines. *)
Fixpoint check_cover (K : Z) (L : option Z) (v : Q) (lines : list (line_data witness)) : bool :=
  match lines, L with
  | nil, _ => check_high_range K v
  | Line b g w next :: others, Some last =>
      less v next &&& less 0 g &&& check_cell_end K b g v &&& check_cell_end K b g next
      &&& check_line K last b g w &&& check_cover K L next others
  | _ :: _, None => false
  end.

Definition check_block '(Block K L start lines) : bool :=
  less 0 x &&& (1 <=? K)%Z &&& less 0 start &&& check_low_range K start &&& check_cover K L start lines.

Definition check_blocks : Z -> option Z -> list (block_data witness) -> bool :=
  check_tiling (@block_from _) (@block_to _) check_block.

Lemma check_cell_end_sound K b g v : (1 <= K)%Z -> 0 < Q2R v ->
  check_cell_end K b g v = true -> reaches (Q2R alpha) (Q2R x) K (Q2R b) (Q2R g) (Q2R v).
Proof.
  unfold check_cell_end, reaches. intros HK Hv. destruct (exact_log alpha v) as [u |] eqn:E.
  - intros H%service_reaches_sound; trivial. rewrite !Q2R_mult, Q2R_minus in H.
    rewrite (exact_log_sound _ _ _ Hv E). lra.
  - intros [p H]%at_some_sound.
    apply serves_sound with (v := Q2R v) (factor := Q2R v * (Q2R b - deformed_log (Q2R alpha) (Q2R v))) in H;
      auto using load_of_encloses.
    + rewrite Q2R_mult in H. lra.
    + enclose. apply log_of_encloses. enclose.
Qed.

(* [line C b g] is what the line (b, g) says about C units. *)
Variable line : nat -> R -> R -> Prop.
Hypothesis check_line_sound : forall K L b g w C, check_line K L b g w = true ->
  (1 <= K <= Z.of_nat C)%Z -> (Z.of_nat C <= L)%Z -> line C (Q2R b) (Q2R g).

Lemma check_cover_sound K L C lines : (1 <= K)%Z -> within K L C ->
  forall v, 0 < Q2R v -> check_cover K L v lines = true -> cover (Q2R alpha) (line C) (Q2R x) K (Q2R v).
Proof.
  intros HK [HKC HCL]. induction lines as [| [b g w next] others IH]; intros v Hv H; cbn [check_cover] in H.
  - now apply cover_high, (service_reaches_sound precisions).
  - destruct L as [last |]; [| discriminate].
    apply both in H as [[[[[rises%less_sound Hg%positive_sound]%both opens]%both closes]%both holds]%both rest].
    assert (0 < Q2R next) by lra.
    apply cover_cell with (Q2R b) (Q2R g) (Q2R next); eauto using check_cell_end_sound.
Qed.

Theorem check_blocks_sound K L data : check_blocks K L data = true ->
  holds_on (fun C => covered (Q2R alpha) (line C) (Q2R x) C) K L.
Proof.
  apply check_tiling_sound. clear K L data. intros [K L start lines] H C HC.
  apply both in H as [[[[Hx%positive_sound HK%Z.leb_le]%both Hstart%positive_sound]%both low]%both cells].
  apply service_reaches_sound in low; trivial. rewrite RMicromega.Q2R_1, Rmult_1_l in low.
  split; [exact Hx |]. exists K, (Q2R start). pose proof (proj1 HC). eauto 6 using check_cover_sound.
Qed.
End Check.
