(* Erlang's loss system: n units, and buyers who come at one fixed total rate w. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement Sums Convexity.
Open Scope R_scope.

(* The share of buyers who find every unit busy. *)
Fixpoint blocking (n : nat) (w : R) : R :=
  match n with O => 1 | S k => w * blocking k w / (INR (S k) + w * blocking k w) end.

(* The mean numbers of busy and of idle units. *)
Definition carried (n : nat) (w : R) : R := w * (1 - blocking n w).
Definition idle (n : nat) (w : R) : R := INR n - carried n w.

Lemma blocking_nonneg n w : 0 <= w -> 0 <= blocking n w.
Proof.
  intros Hw. induction n; cbn [blocking]; [lra|]. pose proof (INR_S_pos n). apply div_nonneg; nra.
Qed.

Lemma denominator_pos n w : 0 <= w -> 0 < INR (S n) + w * blocking n w.
Proof. intros Hw. pose proof (INR_S_pos n). pose proof (blocking_nonneg n w Hw). nra. Qed.

Lemma carried_nonneg n w : 0 <= w -> 0 <= carried n w.
Proof.
  intros Hw. unfold carried. destruct n; cbn [blocking]; [lra|].
  pose proof (INR_S_pos n). pose proof (denominator_pos n w Hw).
  replace (1 - _) with (INR (S n) / (INR (S n) + w * blocking n w)) by (field; lra).
  apply Rmult_le_pos; [| apply div_nonneg]; lra.
Qed.

Lemma blocking_is_last_weight n w :
  0 <= w -> weight (fun _ => w) n = blocking n w * sum_below (weight (fun _ => w)) (S n).
Proof.
  intros Hw. induction n as [|n IH]; [simpl; lra|].
  pose proof (INR_S_pos n). pose proof (denominator_pos n w Hw).
  remember (S n) as m. cbn [sum_below]. subst m. cbn [weight blocking]. rewrite IH.
  cbn [weight]. field. lra.
Qed.

Lemma static_revenue C demand q :
  0 <= demand q -> revenue C demand (fun _ => q) = q * carried C (demand q).
Proof.
  unfold revenue, carried. set (w := demand q). intros Hw.
  rewrite (sum_ext _ (fun i => q * w * weight (fun _ => w) i)), sum_scale by (intros; ring).
  pose proof (total_weight_pos (fun _ => w) C (fun _ => Hw)) as Htotal.
  replace (sum_below _ C) with (sum_below (weight (fun _ => w)) (S C) - weight (fun _ => w) C)
    by (simpl; ring).
  rewrite (blocking_is_last_weight C w Hw). field. lra.
Qed.

(** * Idle units *)

Lemma idle_0 w : idle 0 w = 0.
Proof. unfold idle, carried. simpl. ring. Qed.

Lemma idle_S n w : 0 < w -> idle (S n) w = INR (S n) * (1 + idle n w) / (w + (1 + idle n w)).
Proof.
  intros Hw. pose proof (denominator_pos n w ltac:(lra)).
  unfold idle, carried. cbn [blocking]. rewrite S_INR in *. field. lra.
Qed.

Lemma idle_nonneg n w : 0 < w -> 0 <= idle n w.
Proof.
  intros Hw. induction n; [rewrite idle_0; lra|]. rewrite idle_S by exact Hw.
  pose proof (INR_S_pos n). apply div_nonneg; nra.
Qed.

Lemma idle_decreases n u w : 0 < u <= w -> idle n w <= idle n u.
Proof.
  intros H. induction n; [rewrite !idle_0; lra|].
  pose proof (idle_nonneg n w ltac:(lra)). pose proof (INR_S_pos n).
  rewrite !idle_S by lra. apply div_le_div; [lra | lra |].
  rewrite !Rmult_assoc. apply Rmult_le_compat_l; nra.
Qed.

Lemma carried_increases n u w : 0 < u <= w -> carried n u <= carried n w.
Proof. intros H. pose proof (idle_decreases n u w H). unfold idle in *. lra. Qed.

Lemma idle_upper_bound n w : 0 < w -> w * idle n w <= INR n * (1 + idle n w).
Proof.
  intros Hw. induction n as [|n IH]; [rewrite idle_0; simpl; lra|].
  pose proof (idle_nonneg n w Hw). pose proof (pos_INR n).
  rewrite idle_S, S_INR by exact Hw. set (m := idle n w) in *.
  apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0.
  replace (- _) with ((INR n + 1) * ((INR n + 2) * (1 + m) - w * m) / (w + (1 + m))) by (field; lra).
  apply div_nonneg; [apply Rmult_le_pos|]; lra.
Qed.

(* The second derivative of the lost load has this sign. *)
Definition curvature (n : nat) (w : R) : R :=
  2 * idle n w ^ 2 + (w - INR n + 2) * idle n w - INR n.

Lemma curvature_nonneg n w : 0 < w -> 0 <= curvature n w.
Proof.
  intros Hw. induction n as [|n IH]; [unfold curvature; rewrite idle_0; simpl; lra|].
  pose proof (idle_nonneg n w Hw). pose proof (idle_upper_bound n w Hw). pose proof (pos_INR n).
  set (t := 1 + idle n w).
  replace (curvature (S n) w)
    with ((INR n + 1) * (w * curvature n w + t * ((INR n + 2) * t - w * idle n w)) / (w + t) ^ 2)
    by (unfold curvature, t; rewrite idle_S, S_INR by exact Hw; field; lra).
  unfold t. apply div_nonneg; [| apply pow_lt; lra].
  apply Rmult_le_pos; [lra|]. apply Rplus_le_le_0_compat; apply Rmult_le_pos; lra.
Qed.

(** * The lost load, w * blocking n w, is convex *)

Lemma blocking_derivative n w :
  0 < w -> derivable_pt_lim (blocking n) w (blocking n w * idle n w / w).
Proof.
  intros Hw. induction n as [|n IH].
  - eapply derivative_equals; [apply (derivable_pt_lim_const 1) | rewrite idle_0; lra].
  - pose proof (denominator_pos n w ltac:(lra)).
    change (blocking (S n)) with (fun w => w * blocking n w / (INR (S n) + w * blocking n w)) at 1.
    eapply derivative_equals; [differentiate|].
    unfold idle, carried, Rsqr. cbn [blocking]. rewrite S_INR in *. field. lra.
Qed.

Lemma lost_above_tangent n u w :
  0 < u -> 0 < w -> w * blocking n w + blocking n w * (1 + idle n w) * (u - w) <= u * blocking n u.
Proof.
  apply (second_derivative_gives_tangents
           (fun w => w * blocking n w)
           (fun w => blocking n w * (1 + idle n w))
           (fun w => blocking n w * curvature n w / w));
    clear; intros w Hw; pose proof (blocking_derivative n w Hw).
  - eapply derivative_equals; [differentiate | cbv beta; field; lra].
  - unfold idle at 1, carried. eapply derivative_equals; [differentiate|].
    unfold curvature, idle, carried. field. lra.
  - apply div_nonneg; [apply Rmult_le_pos | exact Hw].
    + apply blocking_nonneg. lra.
    + apply curvature_nonneg, Hw.
Qed.

Lemma lost_convex n : convex (fun w => w * blocking n w).
Proof. exact (tangents_give_convex _ _ (lost_above_tangent n)). Qed.
