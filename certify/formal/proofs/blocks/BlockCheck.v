(* The checker for a certificate of the kind "block-bound", and the theorem that it is sound. *)
From Coq Require Import Reals QArith Qreals Lra List.
From Certify Require Import Conditions Enclosure ServiceCheck LineCheck.
Open Scope R_scope.

Record line_data := Line { line_b : Q; line_g : Q; line_steps : N; line_end : Q }.
Record block_data := Block { block_from : Z; block_to : option Z; block_start : Q; block_lines : list line_data }.

Section Check.
Variables (precisions : list positive) (x : Q).

Definition low_range (K : Z) (v : Q) := at_some precisions (fun _ => serves K v 1 0 x).
Definition high_range (K : Z) (v : Q) := at_some precisions (fun _ => serves K v v 0 x).
Definition cell_end (K : Z) (b g v : Q) := at_some precisions (fun _ => serves K v (v * b) v (x * g)).

Fixpoint check_cover (K : Z) (L : option Z) (v : Q) (lines : list line_data) : bool :=
  match lines, L with
  | nil, _ => high_range K v
  | Line b g steps next :: others, Some last =>
      less v next &&& at_some precisions (fun _ => line_holds last b g steps)
      &&& cell_end K b g v &&& cell_end K b g next &&& check_cover K L next others
  | _ :: _, None => false
  end.

Definition check_block '(Block K L start lines) : bool :=
  less 0 x &&& (1 <=? K)%Z &&& less 0 start &&& low_range K start &&& check_cover K L start lines.

Definition same_end (L M : option Z) : bool :=
  match L, M with Some l, Some m => (l =? m)%Z | None, None => true | _, _ => false end.

Fixpoint check_blocks (K : Z) (L : option Z) (data : list block_data) : bool :=
  match data with
  | nil => false
  | first :: others =>
      (block_from first =? K)%Z &&& check_block first &&&
      match others, block_to first with
      | nil, M => same_end M L
      | _ :: _, Some M => check_blocks (M + 1) L others
      | _ :: _, None => false
      end
  end.

Section Rate.
Variables (K : Z) (v : Q).
Hypotheses (Hx : 0 < Q2R x) (HK : (1 <= K)%Z) (Hv : 0 < Q2R v).

Lemma low_range_sound : low_range K v = true -> Q2R x <= service K (Q2R v).
Proof.
  intros [p H]%at_some_sound. apply serves_sound in H; trivial.
  rewrite RMicromega.Q2R_0, RMicromega.Q2R_1 in H. lra.
Qed.

Lemma high_range_sound : high_range K v = true -> Q2R x <= Q2R v * service K (Q2R v).
Proof.
  intros [p H]%at_some_sound. apply serves_sound in H; trivial. rewrite RMicromega.Q2R_0 in H. lra.
Qed.

Lemma cell_end_sound b g : 0 < Q2R g ->
  cell_end K b g v = true -> reaches (Q2R x) K (Q2R b) (Q2R g) (Q2R v).
Proof.
  intros Hg [p H]%at_some_sound. unfold reaches.
  apply serves_sound in H; trivial; rewrite !Q2R_mult in *; nra.
Qed.
End Rate.

Lemma check_cover_sound K L lines : 0 < Q2R x -> (1 <= K)%Z ->
  forall v, 0 < Q2R v -> check_cover K L v lines = true -> cover (Q2R x) K L (Q2R v).
Proof.
  intros Hx HK. induction lines as [| [b g steps next] others IH]; intros v Hv H; cbn [check_cover] in H.
  - now apply cover_high, high_range_sound.
  - destruct L as [last |]; [| discriminate].
    apply both in H as [[[[rises%less_sound holds]%both opens]%both closes]%both rest].
    apply at_some_sound in holds as [p holds%line_holds_sound]. pose proof (proj1 holds) as Hg.
    assert (0 < Q2R next) by lra.
    apply cover_cell with (Q2R b) (Q2R g) (Q2R next); auto using cell_end_sound.
Qed.

Lemma check_block_sound data : check_block data = true -> block (Q2R x) (block_from data) (block_to data).
Proof.
  destruct data as [K L start lines].
  intros [[[[Hx%positive_sound HK%Z.leb_le]%both Hstart%positive_sound]%both low]%both cells]%both.
  repeat split; trivial. exists (Q2R start). eauto using low_range_sound, check_cover_sound.
Qed.

Theorem check_blocks_sound L data : forall K, check_blocks K L data = true -> blocks (Q2R x) K L.
Proof.
  induction data as [| first others IH]; intros K H; [discriminate |]. cbn [check_blocks] in H.
  apply both in H as [[<-%Z.eqb_eq Hfirst%check_block_sound]%both rest].
  destruct others.
  - apply blocks_last. destruct (block_to first), L; try discriminate; trivial.
    now apply Z.eqb_eq in rest as <-.
  - destruct (block_to first) as [M |]; [| discriminate]. apply blocks_more with M; auto.
Qed.
End Check.
