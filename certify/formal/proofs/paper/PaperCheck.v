(* The checker for a certificate of the kind "lower-bound", and the theorems that it is sound.
   f_C(d) is the least share of a policy's sales that its mean rate keeps, among the policies that
   keep d of C units busy on average (EntropyProgram.v). An entry proves f_C >= its bound for one
   capacity C: the low range, the cells and the high range together leave out no d. The tail proves
   the claim for every capacity after the entries. *)
From Coq Require Import Reals QArith Qreals List Lra Lia.
From Certify Require Import Statement AlphaStatement Erlang Service Ranges.
From Certify Require Import Tail EntropyProgram Ends Cells PaperGuarantee.
From Certify Require Import Arithmetic ServiceCheck TailCheck DualCheck CellCheck.
Open Scope R_scope.

Inductive cell_rule := Monotone | Chord.

(* A line a + b * d with its multipliers s, if they are given, and the right ends of its cells. *)
Record dual_line := Line { line_a : Q; line_b : Q; line_s : option (list Q); line_ends : list Q }.

(* The low range ends at the entry's start, where the first cell begins. *)
Record entry := Entry { entry_capacity : Z; entry_bound : Q; entry_start : Q; entry_lines : list dual_line }.

Definition entry_holds (alpha : Q) (e : entry) : Prop :=
  ratio_bound (Q2R alpha) (Q2R (entry_bound e)) (Z.to_nat (entry_capacity e)).

Section Check.
Variables (precisions : list positive) (alpha : Q) (rule : cell_rule).

Section Capacity.
Variables (C : Z) (x : Q).

(* Lemma 12: the service level at the rate [start] is at least x. *)
Definition check_low_range (start : Q) : bool :=
  less 0 start &&& service_reaches precisions C (start / inject_Z C) 1 x.

(* Lemma 12: the last cell reaches (C^2 - C / x) / (C - 1). *)
Definition check_high_range (last : Q) : bool :=
  Qle_bool (x * (inject_Z C * inject_Z C - (inject_Z C - 1) * last)) (inject_Z C).

(* The line (a, b) proves the bound on the cell from l to r, by a rule of Cells.v. *)
Definition check_cell (a b l r : Q) : bool :=
  let carries := check_carries precisions alpha C a b in
  less l r &&& match rule with
               | Monotone => carries l (x * r)%Q
               | Chord => carries l (x * l)%Q &&& carries r (x * r)%Q
               end.

(* Checks a line's cells from l on, and then hands the last end to [rest]. *)
Fixpoint check_cells (a b l : Q) (ends : list Q) (rest : Q -> bool) : bool :=
  match ends with
  | nil => rest l
  | r :: others => check_cell a b l r &&& check_cells a b r others rest
  end.

(* Each line is feasible, its cells continue from l, and the high range begins where the last ends. *)
Fixpoint check_lines (lines : list dual_line) (l : Q) : bool :=
  match lines with
  | nil => check_high_range l
  | Line a b s ends :: others => check_dual precisions alpha C a b s &&& check_cells a b l ends (check_lines others)
  end.

Hypotheses (Halpha : 0 < Q2R alpha) (HC : (1 <= C)%Z) (Hx : 0 < Q2R x).
Notation ratio := (ratio_at_least (Q2R alpha) (Z.to_nat C) (Q2R x)).

(* Whenever [check] accepts l, f_C(d) >= x for every d from l on. *)
Definition proves_onward (check : Q -> bool) : Prop :=
  forall l d, check l = true -> 0 < Q2R l <= d -> ratio d.

Lemma check_low_range_sound start : check_low_range start = true ->
  0 < Q2R start /\ forall d, 0 < d <= Q2R start -> ratio d.
Proof.
  intros [positive%positive_sound H]%both. split; [exact positive |]. intros d. apply low_end; [exact Halpha |].
  apply service_reaches_sound in H; [| exact HC |]; rewrite Q2R_quotient, Q2R_inject_Z in *.
  - pose proof (carried_by_service C _ HC positive) as E. unfold carried in E. rewrite RMicromega.Q2R_1 in H. nra.
  - apply IZR_le in HC. apply Rdiv_lt_0_compat; lra.
Qed.

Lemma check_high_range_sound : proves_onward check_high_range.
Proof.
  intros l d H%no_more_sound Hd. apply high_end; [exact Halpha | lia | lra | lra |].
  rewrite Q2R_mult, Q2R_minus, !Q2R_mult, Q2R_minus, Q2R_inject_Z, RMicromega.Q2R_1 in H.
  rewrite INR_IZR_INZ, Z2Nat.id by lia. apply IZR_le in HC.
  assert (0 <= (IZR C - 1) * (d - Q2R l)) by nra. nra.
Qed.

Lemma check_cell_sound a b l r d : feasible (Q2R alpha) (Z.to_nat C) (Q2R a) (Q2R b) ->
  check_cell a b l r = true -> 0 < Q2R l -> Q2R l <= d <= Q2R r -> ratio d.
Proof.
  intros Hline [_ H]%both. destruct rule.
  - apply check_carries_sound in H; [| exact HC]. rewrite Q2R_mult in H. now apply (monotone_rule _ _ _ _ _ Hx Hline).
  - apply both in H as [at_l at_r]. apply check_carries_sound in at_l, at_r; try exact HC.
    rewrite Q2R_mult in at_l, at_r. apply (chord_rule _ _ _ _ _ Hx Hline Halpha); [lia | exact at_l | exact at_r].
Qed.

Lemma check_cells_sound a b ends rest : feasible (Q2R alpha) (Z.to_nat C) (Q2R a) (Q2R b) ->
  proves_onward rest -> proves_onward (fun l => check_cells a b l ends rest).
Proof.
  intros Hline Hrest. induction ends as [| r others IH]; [exact Hrest |]. intros l d [cell later]%both Hd.
  pose proof (less_sound _ _ (proj1 (both _ _ cell))). destruct (Rle_dec d (Q2R r)).
  - apply (check_cell_sound a b l r d Hline cell); lra.
  - apply (IH r d later). lra.
Qed.

Lemma check_lines_sound lines : proves_onward (check_lines lines).
Proof.
  induction lines as [| [a b s ends] others IH]; [exact check_high_range_sound |].
  intros l d [Hline%(check_dual_sound _ _ Halpha) cells]%both. exact (check_cells_sound a b ends _ Hline IH l d cells).
Qed.
End Capacity.

Definition check_entry '(Entry C x start lines) : bool :=
  less 0 alpha &&& (1 <=? C)%Z &&& less 0 x &&& check_low_range C x start &&& check_lines C x lines start.

Lemma check_entry_sound e : check_entry e = true -> entry_holds alpha e.
Proof.
  destruct e as [C x start lines].
  intros [[[[Halpha%positive_sound HC%Z.leb_le]%both Hx%positive_sound]%both low]%both cells]%both d Hd.
  apply check_low_range_sound in low as [positive low]; [| assumption ..]. destruct (Rle_dec d (Q2R start)).
  - apply low. lra.
  - apply (check_lines_sound C x Halpha HC Hx lines start d cells). lra.
Qed.

(** * From the entries and the tail to the claim *)

(* Lemmas 6 and 10: G(K) >= x proves the claim from K on. K cannot be 2, because G(2) > G(3). *)
Definition check_endless (x : Q) (K : Z) : bool := less 0 alpha &&& (3 <=? K)%Z &&& check_tail precisions x K.

Lemma check_endless_sound x K : check_endless x K = true -> holds_on (ratio_bound (Q2R alpha) (Q2R x)) K None.
Proof.
  intros [[Halpha%positive_sound HK%Z.leb_le]%both H%check_tail_sound]%both C [HC _].
  apply tail_ratio; [exact Halpha | lia |]. apply (Rle_trans _ _ _ H), tail_share_rises. lia.
Qed.

(* The entries hold, none has a bound below x, and they are those of the capacities from K on.
   They end at L or, if L is None, where the tail begins. *)
Fixpoint check_entries (x : Q) (K : Z) (L : option Z) (entries : list entry) : bool :=
  match entries, L with
  | nil, Some last => (K =? last + 1)%Z
  | nil, None => check_endless x K
  | e :: others, _ =>
      (entry_capacity e =? K)%Z &&& Qle_bool x (entry_bound e) &&& check_entry e &&& check_entries x (K + 1) L others
  end.

(* If the checker accepts, each entry's bound holds, and x holds at every capacity from K to L. *)
Theorem check_entries_sound x L entries : forall K, check_entries x K L entries = true ->
  Forall (entry_holds alpha) entries /\ holds_on (ratio_bound (Q2R alpha) (Q2R x)) K L.
Proof.
  induction entries as [| e others IH]; intros K H; cbn [check_entries] in H.
  - split; [constructor |]. destruct L; [| now apply check_endless_sound]. apply Z.eqb_eq in H. intros C [HK HL]. lia.
  - apply both in H as [[[<-%Z.eqb_eq Hx%no_more_sound]%both He%check_entry_sound]%both [each later]%IH].
    split; [now constructor |]. apply (holds_on_append _ _ (entry_capacity e)); [| exact later].
    intros C [HK HL]. replace C with (Z.to_nat (entry_capacity e)) by lia. exact (ratio_bound_weaken _ _ _ _ Hx He).
Qed.
End Check.

(** * The form of a result *)

Lemma gives_mhr x C : ratio_bound (Q2R 1) x C -> guarantee x C /\ geometric_guarantee x C.
Proof. rewrite RMicromega.Q2R_1. apply ratio_gives_guarantees. Qed.

Lemma gives_alpha {alpha} x C : ratio_bound (Q2R alpha) x C -> alpha_guarantee (Q2R alpha) x C.
Proof. apply ratio_gives_alpha_guarantee. Qed.

Section Result.
(* [gives] is one of the two lemmas above, and P is its conclusion. *)
Context {alpha : Q} {P : R -> nat -> Prop}.
Variable gives : forall x C, ratio_bound (Q2R alpha) x C -> P x C.

(* What each part of a certificate concludes from its run of the checker. *)
Theorem checked_claim {precisions rule x K L entries} :
  check_entries precisions alpha rule x K L entries = true -> holds_on (P (Q2R x)) K L.
Proof. intros [_ H]%check_entries_sound. exact (holds_on_weaken _ _ _ _ (gives _) H). Qed.

(* P holds of each entry's own bound and capacity. This computes to one long conjunction. *)
Fixpoint each_entry (entries : list entry) : Prop :=
  match entries with
  | nil => True
  | e :: others =>
      let this := P (Q2R (entry_bound e)) (Z.to_nat (entry_capacity e)) in
      match others with nil => this | _ :: _ => this /\ each_entry others end
  end.

Theorem checked_each_entry {entries} : Forall (entry_holds alpha) entries -> each_entry entries.
Proof. induction 1 as [| e [| next others] He _ IH]; [exact I | now apply gives | split; auto]. Qed.
End Result.

(* Adds the entries of one part to those of the later parts. *)
Lemma with_part {precisions alpha rule x K L entries later} :
  check_entries precisions alpha rule x K L entries = true ->
  Forall (entry_holds alpha) later -> Forall (entry_holds alpha) (entries ++ later).
Proof. intros [H _]%check_entries_sound Hlater. now apply Forall_app. Qed.
