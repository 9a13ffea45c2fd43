(* Interval arithmetic as the checkers see it: what each operation encloses, and comparisons that
   succeed only on proof. A checker is written and proved once, for any [Precision]. Enclosure.v
   supplies the two that are run: the processor's floats, and big integers. *)
From Coq Require Import Reals QArith Qreals Lra.
Open Scope R_scope.

(* A working precision: a type of intervals, their operations, and the proofs that these are sound.
   It is passed to every operation implicitly. An operation with no value, such as x / 0, gives
   the interval that holds every number. *)
Class Precision := {
  bits : positive;
  enclosure : Type;
  encloses : enclosure -> R -> Prop;

  of_Z : Z -> enclosure;
  add : enclosure -> enclosure -> enclosure;
  sub : enclosure -> enclosure -> enclosure;
  mul : enclosure -> enclosure -> enclosure;
  div : enclosure -> enclosure -> enclosure;
  root : enclosure -> enclosure;
  log : enclosure -> enclosure;
  exponential : enclosure -> enclosure;
  (* The interval, with every smaller number or with every larger one. *)
  or_less : enclosure -> enclosure;
  or_more : enclosure -> enclosure;
  (* The least interval that holds both. *)
  hull : enclosure -> enclosure -> enclosure;
  (* One end of the interval, as a single number. *)
  lower_end : enclosure -> enclosure;
  upper_end : enclosure -> enclosure;
  at_most : enclosure -> enclosure -> bool;
  below : enclosure -> enclosure -> bool;

  encloses_between a x y z : encloses a x -> encloses a z -> x <= y <= z -> encloses a y;
  of_Z_encloses n : encloses (of_Z n) (IZR n);
  add_encloses a b x y : encloses a x -> encloses b y -> encloses (add a b) (x + y);
  sub_encloses a b x y : encloses a x -> encloses b y -> encloses (sub a b) (x - y);
  mul_encloses a b x y : encloses a x -> encloses b y -> encloses (mul a b) (x * y);
  div_encloses a b x y : encloses a x -> encloses b y -> encloses (div a b) (x / y);
  root_encloses a x : encloses a x -> encloses (root a) (sqrt x);
  log_encloses a x : encloses a x -> encloses (log a) (ln x);
  exponential_encloses a x : encloses a x -> encloses (exponential a) (exp x);
  or_less_encloses a x y : encloses a y -> x <= y -> encloses (or_less a) x;
  or_more_encloses a x y : encloses a y -> y <= x -> encloses (or_more a) x;
  hull_encloses a b x : encloses a x \/ encloses b x -> encloses (hull a b) x;
  lower_end_encloses a : exists x, encloses (lower_end a) x;
  upper_end_encloses a : exists x, encloses (upper_end a) x;
  at_most_sound a b x y : at_most a b = true -> encloses a x -> encloses b y -> x <= y;
  below_sound a b x y : below a b = true -> encloses a x -> encloses b y -> x < y
}.

Declare Scope interval_scope.
Delimit Scope interval_scope with I.
Bind Scope interval_scope with enclosure.

Infix "+" := add : interval_scope.
Infix "-" := sub : interval_scope.
Infix "*" := mul : interval_scope.
Infix "/" := div : interval_scope.

Section Operations.
Context {precision : Precision}.

Definition of_Q (q : Q) : enclosure := (of_Z (Qnum q) / of_Z (Zpos (Qden q)))%I.

(* Where a check needs only one end of a logarithm or an exponential, these halve the cost. *)
Definition log_below (a : enclosure) : enclosure := log (or_more a).
Definition exp_above (a : enclosure) : enclosure := exponential (or_less a).
Definition exp_below (a : enclosure) : enclosure := exponential (or_more a).
Definition psi_above (s : enclosure) : enclosure := exp_above (s - of_Z 1)%I.

Lemma of_Q_encloses q : encloses (of_Q q) (Q2R q).
Proof. apply div_encloses; apply of_Z_encloses. Qed.

Lemma hull_encloses_between a b x y z : encloses a x -> encloses b y -> x <= z <= y -> encloses (hull a b) z.
Proof. intros Hx Hy. apply encloses_between; apply hull_encloses; auto. Qed.

Lemma log_below_encloses a x : encloses a x -> encloses (log_below a) (ln x).
Proof. intros H. apply log_encloses, (or_more_encloses _ _ _ H), Rle_refl. Qed.

Lemma exp_above_encloses a x : encloses a x -> encloses (exp_above a) (exp x).
Proof. intros H. apply exponential_encloses, (or_less_encloses _ _ _ H), Rle_refl. Qed.

Lemma exp_below_encloses a x : encloses a x -> encloses (exp_below a) (exp x).
Proof. intros H. apply exponential_encloses, (or_more_encloses _ _ _ H), Rle_refl. Qed.

Lemma psi_encloses a s : encloses a s -> encloses (psi_above a) (exp (s - 1)).
Proof. intros H. apply exp_above_encloses, sub_encloses; [exact H | apply of_Z_encloses]. Qed.
End Operations.

(* Proves that an interval expression encloses the real expression of the same shape. *)
Ltac enclose :=
  repeat lazymatch goal with
  | H : encloses ?a _ |- encloses ?a _ => exact H
  | |- encloses (of_Z _) _ => apply of_Z_encloses
  | |- encloses (of_Q _) _ => apply of_Q_encloses
  | |- encloses (add _ _) _ => apply add_encloses
  | |- encloses (sub _ _) _ => apply sub_encloses
  | |- encloses (mul _ _) _ => apply mul_encloses
  | |- encloses (div _ _) _ => apply div_encloses
  | |- encloses (root _) _ => apply root_encloses
  | |- encloses (log _) _ => apply log_encloses
  | |- encloses (log_below _) _ => apply log_below_encloses
  | |- encloses (exponential _) _ => apply exponential_encloses
  | |- encloses (exp_above _) _ => apply exp_above_encloses
  | |- encloses (exp_below _) _ => apply exp_below_encloses
  | |- encloses (psi_above _) _ => apply psi_encloses
  end.

(* Proves a real inequality from the comparison [H], which has the same shape. *)
Ltac by_comparison H :=
  lazymatch type of H with
  | at_most _ _ = true => apply (at_most_sound _ _ _ _ H)
  | below _ _ = true => apply (below_sound _ _ _ _ H)
  end; enclose.

(* [vm_compute] would evaluate both sides of [&&]. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).

Lemma both (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

(* Rationals are compared exactly. *)
Definition less (a b : Q) : bool := negb (Qle_bool b a).

Lemma less_sound a b : less a b = true -> Q2R a < Q2R b.
Proof.
  intros H. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. unfold less in H.
  now destruct (Qle_bool b a).
Qed.

Lemma positive_sound a : less 0 a = true -> 0 < Q2R a.
Proof. intros H. rewrite <- RMicromega.Q2R_0. now apply less_sound. Qed.

Lemma no_more_sound a b : Qle_bool a b = true -> Q2R a <= Q2R b.
Proof. intros H. now apply Qle_Rle, Qle_bool_iff. Qed.
