(* Sums over a list, such as the moments of a policy. *)
From Coq Require Import Reals Lra List.
From Certify Require Import Statement DynamicStatement.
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

Lemma total_snoc f items a : total f (items ++ a :: nil) = total f items + f a.
Proof. induction items; simpl; lra. Qed.

Lemma total_by_position f default items :
  total f items = sum_below (fun i => f (nth i items default)) (length items).
Proof.
  enough (H : forall n, (n <= length items)%nat ->
    total f (firstn n items) = sum_below (fun i => f (nth i items default)) n)
      by now rewrite <- H, firstn_all.
  induction n as [| n IH]; intros Hn; [reflexivity |]. cbn [sum_below]. rewrite <- IH by auto with arith.
  clear IH.
  revert n Hn. induction items as [| a items IH]; intros [| n] Hn; try (now inversion Hn); [simpl; lra |].
  rewrite !firstn_cons, !total_cons, IH by auto with arith. cbn [nth]. ring.
Qed.
End Totals.

Lemma total_seq f n : total f (seq 0 n) = sum_below f n.
Proof. induction n as [| n IH]; [reflexivity |]. now rewrite seq_S, total_snoc, IH. Qed.
