(* The two arithmetics that the checkers run on, both from the Interval library: the processor's
   53-bit floats, which are fast, and floats made of big integers, which have any precision and are
   exact where the result fits. One proof shows that both are a [Precision] of Arithmetic.v. *)
From Coq Require Import Reals List Lra.
From Interval Require Import Xreal Basic Sig Interval Specific_bigint Specific_ops Primitive_ops Float_full.
From Certify Require Export Arithmetic.
Open Scope R_scope.

Module Intervals (F : FloatOps with Definition sensible_format := true).
Module I := FloatIntervalFull F.
Module Order := FloatExt F.

Definition holds (a : I.type) (x : R) : Prop := contains (I.convert a) (Xreal x).

(* Where Interval finds no value, as for x / 0, it returns the interval that holds everything. *)
Lemma undefined_holds a x : contains (I.convert a) Xnan -> holds a x.
Proof. unfold holds. now destruct (I.convert a). Qed.

Lemma div_holds p a b x y : holds a x -> holds b y -> holds (I.div p a b) (x / y).
Proof.
  intros Hx Hy. generalize (I.div_correct p _ _ _ _ Hx Hy).
  cbn [Xbind2]. unfold Xdiv'. destruct (is_zero y); [apply undefined_holds | trivial].
Qed.

Lemma log_holds p a x : holds a x -> holds (I.ln p a) (ln x).
Proof.
  intros Hx. generalize (I.ln_correct p _ _ Hx).
  cbn [Xbind]. unfold Xln'. destruct (is_positive x); [trivial | apply undefined_holds].
Qed.

(* Two intervals are compared by their facing ends, so that the comparison rounds nothing. *)
Lemma facing_ends (related : R -> R -> Prop) a b x y : holds a x -> holds b y ->
  match F.toX (I.upper a), F.toX (I.lower b) with Xreal u, Xreal l => related u l | _, _ => False end ->
  exists u l, x <= u /\ related u l /\ l <= y.
Proof.
  unfold holds. intros Hx Hy. rewrite I.upper_correct, I.lower_correct by (eexists; eassumption).
  destruct (I.convert a) as [| other [| u]], (I.convert b) as [| [| l] another]; cbn in *; try tauto.
  exists u, l. tauto.
Qed.

Lemma at_most_holds a b x y : Order.le' (I.upper a) (I.lower b) = true -> holds a x -> holds b y -> x <= y.
Proof. intros H%Order.le'_correct Hx Hy. destruct (facing_ends Rle a b x y Hx Hy H) as (u & l & ?). lra. Qed.

Lemma below_holds a b x y : Order.lt' (I.upper a) (I.lower b) = true -> holds a x -> holds b y -> x < y.
Proof. intros H%Order.lt'_correct Hx Hy. destruct (facing_ends Rlt a b x y Hx Hy H) as (u & l & ?). lra. Qed.

Lemma singleton_holds number : exists x, holds (I.singleton number) x.
Proof. eexists. apply I.singleton_correct. Qed.

Definition with_bits (n : positive) : Precision :=
  let p := F.PtoP n in {|
    bits := n;
    enclosure := I.type;
    encloses := holds;

    of_Z := I.fromZ p;
    add := I.add p;
    sub := I.sub p;
    mul := I.mul p;
    div := I.div p;
    root := I.sqrt p;
    log := I.ln p;
    exponential := I.exp p;
    or_less := I.lower_extent;
    or_more := I.upper_extent;
    hull := I.join;
    lower_end a := I.singleton (I.lower a);
    upper_end a := I.singleton (I.upper a);
    at_most a b := Order.le' (I.upper a) (I.lower b);
    below a b := Order.lt' (I.upper a) (I.lower b);

    encloses_between a x y z Hx Hz := contains_connected (I.convert a) x z Hx Hz y;
    of_Z_encloses := I.fromZ_correct p;
    add_encloses a b x y := I.add_correct p a b (Xreal x) (Xreal y);
    sub_encloses a b x y := I.sub_correct p a b (Xreal x) (Xreal y);
    mul_encloses a b x y := I.mul_correct p a b (Xreal x) (Xreal y);
    div_encloses := div_holds p;
    root_encloses a x := I.sqrt_correct p a (Xreal x);
    log_encloses := log_holds p;
    exponential_encloses a x := I.exp_correct p a (Xreal x);
    or_less_encloses := I.lower_extent_correct;
    or_more_encloses := I.upper_extent_correct;
    hull_encloses a b x := I.join_correct a b (Xreal x);
    lower_end_encloses a := singleton_holds (I.lower a);
    upper_end_encloses a := singleton_holds (I.upper a);
    at_most_sound := at_most_holds;
    below_sound := below_holds
  |}.
End Intervals.

Module BigFloat := SpecificFloat BigIntRadix2.
Module BigIntervals := Intervals BigFloat.
Module ProcessorIntervals := Intervals PrimitiveFloat.

(* Up to 53 bits this is the processor's arithmetic, and beyond that big integers. *)
Definition precision_of (n : positive) : Precision :=
  if (n <=? 53)%positive then ProcessorIntervals.with_bits n else BigIntervals.with_bits n.

(* Tries the check with each number of bits in turn. The list cannot affect soundness. *)
Fixpoint at_some (precisions : list positive) (check : Precision -> bool) : bool :=
  match precisions with
  | nil => false
  | first :: others => if check (precision_of first) then true else at_some others check
  end.

Lemma at_some_sound precisions check : at_some precisions check = true -> exists p, check p = true.
Proof.
  induction precisions as [| n others IH]; cbn [at_some]; [discriminate |].
  destruct (check (precision_of n)) eqn:E; eauto.
Qed.

(* Another name for the type of intervals. *)
Module I.
Notation type := enclosure (only parsing).
End I.
