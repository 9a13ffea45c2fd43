(* Differentiation in interval arithmetic. A [jet] encloses the values and the derivative of a
   function over a range, and the mean value theorem then bounds how far the function moves. *)
From Coq Require Import Reals Lra.
From Certify Require Import Arithmetic.
Open Scope R_scope.

Section Jets.
Context {precision : Precision}.

(* A jet is [smooth] only if every divisor, and every argument of a root or a logarithm, was
   shown to be positive. *)
Record jet := { smooth : bool; value : enclosure; slope : enclosure }.

(* If the jet is smooth, it encloses f and its derivative throughout the range. *)
Definition tracks (range : R -> Prop) (a : jet) (f : R -> R) : Prop :=
  smooth a = true -> exists f', forall s, range s ->
    derivable_pt_lim f s (f' s) /\ encloses (value a) (f s) /\ encloses (slope a) (f' s).

Definition is_positive (a : jet) : bool := smooth a &&& below (of_Z 0) (value a).

Definition constant (c : enclosure) : jet := {| smooth := true; value := c; slope := of_Z 0 |}.
Definition variable (s : enclosure) : jet := {| smooth := true; value := s; slope := of_Z 1 |}.

Definition jet_add (a b : jet) : jet :=
  {| smooth := smooth a &&& smooth b; value := value a + value b; slope := slope a + slope b |}.
Definition jet_sub (a b : jet) : jet :=
  {| smooth := smooth a &&& smooth b; value := value a - value b; slope := slope a - slope b |}.
Definition jet_mul (a b : jet) : jet :=
  {| smooth := smooth a &&& smooth b; value := value a * value b;
     slope := slope a * value b + value a * slope b |}.
Definition jet_div (a b : jet) : jet :=
  let c := (value a / value b)%I in
  {| smooth := smooth a &&& is_positive b; value := c; slope := (slope a - c * slope b) / value b |}.
Definition jet_root (a : jet) : jet :=
  let c := root (value a) in {| smooth := is_positive a; value := c; slope := slope a / (c + c) |}.
Definition jet_log (a : jet) : jet :=
  {| smooth := is_positive a; value := log (value a); slope := slope a / value a |}.
Definition jet_exp (a : jet) : jet :=
  let c := exponential (value a) in {| smooth := smooth a; value := c; slope := c * slope a |}.

Variable range : R -> Prop.

Lemma constant_tracks a c : encloses a c -> tracks range (constant a) (fun _ => c).
Proof.
  intros H _. exists (fun _ => 0). intros s _. repeat split; cbn; enclose. apply derivable_pt_lim_const.
Qed.

Lemma variable_tracks a : (forall s, range s -> encloses a s) -> tracks range (variable a) (fun s => s).
Proof.
  intros H _. exists (fun _ => 1). intros s Hs%H. repeat split; cbn; enclose. apply derivable_pt_lim_id.
Qed.

Section Rules.
Variables (a b : jet) (f g : R -> R).
Hypothesis (Ha : tracks range a f) (Hb : tracks range b g).

Lemma add_tracks : tracks range (jet_add a b) (fun s => f s + g s).
Proof.
  intros [[f' Hf]%Ha [g' Hg]%Hb]%both. exists (fun s => f' s + g' s). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?), (Hg s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  now apply (derivable_pt_lim_plus f g).
Qed.

Lemma sub_tracks : tracks range (jet_sub a b) (fun s => f s - g s).
Proof.
  intros [[f' Hf]%Ha [g' Hg]%Hb]%both. exists (fun s => f' s - g' s). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?), (Hg s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  now apply (derivable_pt_lim_minus f g).
Qed.

Lemma mul_tracks : tracks range (jet_mul a b) (fun s => f s * g s).
Proof.
  intros [[f' Hf]%Ha [g' Hg]%Hb]%both. exists (fun s => f' s * g s + f s * g' s). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?), (Hg s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  now apply (derivable_pt_lim_mult f g).
Qed.

Lemma div_tracks : tracks range (jet_div a b) (fun s => f s / g s).
Proof.
  intros [[f' Hf]%Ha [[g' Hg]%Hb positive]%both]%both.
  exists (fun s => (f' s - f s / g s * g' s) / g s). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?), (Hg s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  assert (0 < g s) by by_comparison positive.
  replace (_ / g s) with ((f' s * g s - g' s * f s) / (g s)²) by (unfold Rsqr; field; lra).
  apply (derivable_pt_lim_div f g); assumption || lra.
Qed.

Lemma root_tracks : tracks range (jet_root a) (fun s => sqrt (f s)).
Proof.
  intros [[f' Hf]%Ha positive]%both. exists (fun s => f' s / (sqrt (f s) + sqrt (f s))). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  assert (Hpos : 0 < f s) by by_comparison positive. pose proof (sqrt_lt_R0 _ Hpos).
  replace (_ / _) with (/ (2 * sqrt (f s)) * f' s) by (field; lra).
  apply (derivable_pt_lim_comp f sqrt); auto using derivable_pt_lim_sqrt.
Qed.

Lemma log_tracks : tracks range (jet_log a) (fun s => ln (f s)).
Proof.
  intros [[f' Hf]%Ha positive]%both. exists (fun s => f' s / f s). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  assert (0 < f s) by by_comparison positive. unfold Rdiv. rewrite Rmult_comm.
  apply (derivable_pt_lim_comp f ln); auto using derivable_pt_lim_ln.
Qed.

Lemma exp_tracks : tracks range (jet_exp a) (fun s => exp (f s)).
Proof.
  intros [f' Hf]%Ha. exists (fun s => exp (f s) * f' s). intros s Hs.
  destruct (Hf s Hs) as (? & ? & ?). repeat split; cbn; enclose.
  apply (derivable_pt_lim_comp f exp); auto using derivable_pt_lim_exp.
Qed.
End Rules.
End Jets.

Declare Scope jet_scope.
Delimit Scope jet_scope with J.
Bind Scope jet_scope with jet.

Infix "+" := jet_add : jet_scope.
Infix "-" := jet_sub : jet_scope.
Infix "*" := jet_mul : jet_scope.
Infix "/" := jet_div : jet_scope.

(* Proves that an expression in jets tracks the real function of the same shape. *)
Ltac track :=
  repeat lazymatch goal with
  | H : tracks _ ?a _ |- tracks _ ?a _ => exact H
  | |- tracks _ (constant _) _ => apply constant_tracks; enclose
  | |- tracks _ (jet_add _ _) _ => apply add_tracks
  | |- tracks _ (jet_sub _ _) _ => apply sub_tracks
  | |- tracks _ (jet_mul _ _) _ => apply mul_tracks
  | |- tracks _ (jet_div _ _) _ => apply div_tracks
  | |- tracks _ (jet_root _) _ => apply root_tracks
  | |- tracks _ (jet_log _) _ => apply log_tracks
  | |- tracks _ (jet_exp _) _ => apply exp_tracks
  end.

(* Between two points of the range, f moves by their distance times some number in the slope. *)
Theorem mean_value {precision : Precision} low high a f u v :
  tracks (fun s => low <= s <= high) a f -> smooth a = true -> low <= u <= high -> low <= v <= high ->
  exists d, encloses (slope a) d /\ f v = f u + d * (v - u).
Proof.
  intros H [f' Hf]%H Hu Hv. destruct (Rtotal_order u v) as [order | [<- | order]].
  - destruct (MVT_cor2 f f' u v order) as (c & E & Hc); [intros; apply Hf; lra |].
    exists (f' c). split; [apply Hf |]; lra.
  - exists (f' u). split; [apply Hf |]; lra.
  - destruct (MVT_cor2 f f' v u order) as (c & E & Hc); [intros; apply Hf; lra |].
    exists (f' c). split; [apply Hf |]; lra.
Qed.
