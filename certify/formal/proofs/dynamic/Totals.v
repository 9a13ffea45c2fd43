(* Sums over a list, such as the moments of a policy. *)
From Coq Require Import Reals Lra List.
From Certify Require Import DynamicStatement.
Open Scope R_scope.

Section Totals.
Context {A : Type}.
Implicit Types (f g : A -> R) (items : list A).

Lemma total_cons f a items : total f (a :: items) = f a + total f items.
Proof. reflexivity. Qed.

Lemma total_le f g items : (forall a, In a items -> f a <= g a) -> total f items <= total g items.
Proof. induction items; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma total_ext f g items : (forall a, f a = g a) -> total f items = total g items.
Proof. intros H. induction items; simpl; congruence. Qed.

Lemma total_plus f g items : total (fun a => f a + g a) items = total f items + total g items.
Proof. induction items; simpl; lra. Qed.

Lemma total_scale c f items : total (fun a => c * f a) items = c * total f items.
Proof. induction items; simpl; lra. Qed.

Lemma total_map {B : Type} f (h : B -> A) (items : list B) :
  total f (map h items) = total (fun b => f (h b)) items.
Proof. induction items; simpl; congruence. Qed.
End Totals.
