(* Interval arithmetic, as the checkers use it: what each operation encloses, and comparisons
   that succeed only on proof. The arithmetic itself is the Interval library's. *)
From Coq Require Import Reals QArith Qreals Lra List.
From Interval Require Import Xreal Basic Interval Specific_bigint Specific_ops Float_full.
From Certify Require Import Conditions.
Open Scope R_scope.

Module F := SpecificFloat BigIntRadix2.
Module I := FloatIntervalFull F.

Declare Scope interval_scope.
Delimit Scope interval_scope with I.
Bind Scope interval_scope with I.type.

Definition encloses (a : I.type) (x : R) : Prop := contains (I.convert a) (Xreal x).

(* The working precision in bits, passed to every operation implicitly. *)
Class Precision := bits : positive.

(* [vm_compute] would evaluate both sides of [&&]. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).

Lemma both (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Section Operations.
Context {precision : Precision}.

Definition of_Z (n : Z) : I.type := I.fromZ (F.PtoP bits) n.
Definition add (a b : I.type) : I.type := I.add (F.PtoP bits) a b.
Definition sub (a b : I.type) : I.type := I.sub (F.PtoP bits) a b.
Definition mul (a b : I.type) : I.type := I.mul (F.PtoP bits) a b.
Definition div (a b : I.type) : I.type := I.div (F.PtoP bits) a b.
Definition log (a : I.type) : I.type := I.ln (F.PtoP bits) a.
Definition of_Q (q : Q) : I.type := div (of_Z (Qnum q)) (of_Z (Zpos (Qden q))).

(* Only the upper end is ever needed, and computing it alone halves the cost. *)
Definition psi_above (s : I.type) : I.type := I.exp (F.PtoP bits) (I.lower_extent (sub s (of_Z 1))).

Definition at_most (a b : I.type) : bool :=
  match I.sign_large (sub b a) with Xgt | Xeq => true | _ => false end.

Definition below (a b : I.type) : bool :=
  match I.sign_strict (sub b a) with Xgt => true | _ => false end.

(* Where Interval finds no value, as for x / 0, it returns the interval that holds everything. *)
Lemma undefined_encloses a x : contains (I.convert a) Xnan -> encloses a x.
Proof. unfold encloses. now destruct (I.convert a). Qed.

Lemma of_Z_encloses n : encloses (of_Z n) (IZR n).
Proof. apply I.fromZ_correct. Qed.

Lemma add_encloses a b x y : encloses a x -> encloses b y -> encloses (add a b) (x + y).
Proof. exact (I.add_correct _ a b (Xreal x) (Xreal y)). Qed.

Lemma sub_encloses a b x y : encloses a x -> encloses b y -> encloses (sub a b) (x - y).
Proof. exact (I.sub_correct _ a b (Xreal x) (Xreal y)). Qed.

Lemma mul_encloses a b x y : encloses a x -> encloses b y -> encloses (mul a b) (x * y).
Proof. exact (I.mul_correct _ a b (Xreal x) (Xreal y)). Qed.

Lemma div_encloses a b x y : encloses a x -> encloses b y -> encloses (div a b) (x / y).
Proof.
  intros Hx Hy. generalize (I.div_correct (F.PtoP bits) _ _ _ _ Hx Hy).
  cbn [Xbind2]. unfold Xdiv'. destruct (is_zero y); [apply undefined_encloses | trivial].
Qed.

Lemma log_encloses a x : encloses a x -> encloses (log a) (ln x).
Proof.
  intros Hx. generalize (I.ln_correct (F.PtoP bits) _ _ Hx).
  cbn [Xbind]. unfold Xln'. destruct (is_positive x); [trivial | apply undefined_encloses].
Qed.

Lemma of_Q_encloses q : encloses (of_Q q) (Q2R q).
Proof. apply div_encloses; apply of_Z_encloses. Qed.

Lemma psi_encloses a s : encloses a s -> encloses (psi_above a) (psi s).
Proof.
  intros Hs. apply (I.exp_correct _ _ (Xreal (s - 1))), I.lower_extent_correct with (s - 1); [| lra].
  apply sub_encloses; [exact Hs | apply of_Z_encloses].
Qed.

Lemma at_most_sound a b x y : at_most a b = true -> encloses a x -> encloses b y -> x <= y.
Proof.
  unfold at_most. intros H Hx Hy. pose proof (sub_encloses _ _ _ _ Hy Hx) as gap.
  pose proof (I.sign_large_correct (sub b a)) as sign.
  destruct (I.sign_large (sub b a)); try discriminate; specialize (sign _ gap).
  - injection sign. lra.
  - cbn [proj_val] in sign. lra.
Qed.

Lemma below_sound a b x y : below a b = true -> encloses a x -> encloses b y -> x < y.
Proof.
  unfold below. intros H Hx Hy. pose proof (sub_encloses _ _ _ _ Hy Hx) as gap.
  pose proof (I.sign_strict_correct (sub b a)) as sign.
  destruct (I.sign_strict (sub b a)); try discriminate.
  specialize (sign _ gap). cbn [proj_val] in sign. lra.
Qed.
End Operations.

Definition lower_end (a : I.type) : I.type := I.singleton (I.lower a).

Lemma lower_end_encloses a : exists x, encloses (lower_end a) x.
Proof. eexists. apply I.singleton_correct. Qed.

Infix "+" := add : interval_scope.
Infix "-" := sub : interval_scope.
Infix "*" := mul : interval_scope.
Infix "/" := div : interval_scope.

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
  | |- encloses (log _) _ => apply log_encloses
  | |- encloses (psi_above _) _ => apply psi_encloses
  end.

(* Proves a real inequality from the comparison [H], which has the same shape. *)
Ltac by_comparison H :=
  lazymatch type of H with
  | at_most _ _ = true => apply (at_most_sound _ _ _ _ H)
  | below _ _ = true => apply (below_sound _ _ _ _ H)
  end; enclose.

(* Tries each precision in turn. The list cannot affect soundness. *)
Fixpoint at_some (precisions : list positive) (check : Precision -> bool) : bool :=
  match precisions with
  | nil => false
  | first :: others => if check first then true else at_some others check
  end.

Lemma at_some_sound precisions check : at_some precisions check = true -> exists p, check p = true.
Proof.
  induction precisions as [| p others IH]; cbn; [discriminate |]. destruct (check p) eqn:E; eauto.
Qed.

(* Rationals are compared exactly. *)
Definition less (a b : Q) : bool := negb (Qle_bool b a).

Lemma less_sound a b : less a b = true -> Q2R a < Q2R b.
Proof.
  intros H. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. unfold less in H.
  now destruct (Qle_bool b a).
Qed.

Lemma positive_sound a : less 0 a = true -> 0 < Q2R a.
Proof. intros H. rewrite <- RMicromega.Q2R_0. now apply less_sound. Qed.
