(* Finite sums, and the stationary weights that they add up. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement.
Open Scope R_scope.

Lemma sum_le f g n : (forall k, (k < n)%nat -> f k <= g k) -> sum_below f n <= sum_below g n.
Proof. induction n; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext f g n : (forall k, f k = g k) -> sum_below f n = sum_below g n.
Proof. intros H. induction n; simpl; congruence. Qed.

Lemma sum_scale a f n : sum_below (fun k => a * f k) n = a * sum_below f n.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus f g n : sum_below (fun k => f k - g k) n = sum_below f n - sum_below g n.
Proof. induction n; simpl; lra. Qed.

Lemma sum_grows f m n : (forall k, 0 <= f k) -> (m <= n)%nat -> sum_below f m <= sum_below f n.
Proof. intros Hf. induction 1 as [|n]; simpl; [|specialize (Hf n)]; lra. Qed.

Lemma sum_nonneg f n : (forall k, 0 <= f k) -> 0 <= sum_below f n.
Proof. intros Hf. apply (sum_grows f 0); [exact Hf | lia]. Qed.

Lemma INR_S_pos n : 0 < INR (S n).
Proof. apply lt_0_INR. lia. Qed.

Lemma div_nonneg a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. exact (Rle_mult_inv_pos a b). Qed.

Lemma div_le_div a b c d : 0 < b -> 0 < d -> a * d <= c * b -> a / b <= c / d.
Proof.
  intros Hb Hd H. apply Rmult_le_reg_r with (b * d); [nra|].
  replace (a / b * (b * d)) with (a * d) by (field; lra).
  replace (c / d * (b * d)) with (c * b) by (field; lra). exact H.
Qed.

(* Sales in one state match returns in the next. *)
Lemma flow_balance w i : weight w i * w i = INR (S i) * weight w (S i).
Proof. pose proof (INR_S_pos i). cbn [weight]. field. lra. Qed.

Lemma weight_nonneg w i : (forall k, 0 <= w k) -> 0 <= weight w i.
Proof.
  intros Hw. induction i; cbn [weight]; [lra|].
  apply div_nonneg; [apply Rmult_le_pos; auto | apply INR_S_pos].
Qed.

Lemma flow_nonneg w i : (forall k, 0 <= w k) -> 0 <= weight w i * w i.
Proof. auto using Rmult_le_pos, weight_nonneg. Qed.

Lemma total_weight_pos w C : (forall k, 0 <= w k) -> 0 < sum_below (weight w) (S C).
Proof.
  intros Hw. apply Rlt_le_trans with (sum_below (weight w) 1); [simpl; lra|].
  apply sum_grows; [auto using weight_nonneg | lia].
Qed.
