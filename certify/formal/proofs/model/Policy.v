(* A policy of rates w, seen through two numbers per unit of capacity: its utilisation, and the
   static rate that stands in for it. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Sums Convexity.
Open Scope R_scope.

(* Sales, before the weights are scaled to add up to 1. *)
Definition sales (C : nat) (w : nat -> R) : R := sum_below (fun i => weight w i * w i) C.

Definition utilisation (C : nat) (w : nat -> R) : R :=
  sales C w / (INR C * sum_below (weight w) (S C)).

Definition static_rate (C : nat) (w : nat -> R) : R := geometric_mean C w / INR C.

(* A policy that sells at all. Without sales the geometric mean has no meaning. *)
Definition selling (C : nat) (w : nat -> R) : Prop := (forall i, 0 <= w i) /\ 0 < sales C w.

Lemma selling_capacity C w : selling C w -> (1 <= C)%nat.
Proof. intros [_ H]. destruct C; [cbn in H; lra | lia]. Qed.

Lemma selling_denominators C w : selling C w -> 0 < INR C /\ 0 < sum_below (weight w) (S C).
Proof. intros H. split; [apply lt_0_INR, (selling_capacity C w H) | apply total_weight_pos, H]. Qed.

Lemma static_rate_pos C w : selling C w -> 0 < static_rate C w.
Proof. intros H. apply Rdiv_lt_0_compat; [apply exp_pos | apply (selling_denominators C w H)]. Qed.

Lemma utilisation_pos C w : selling C w -> 0 < utilisation C w.
Proof. intros H. destruct (selling_denominators C w H). apply Rdiv_lt_0_compat; [apply H | nra]. Qed.

(* On the demand p = s - ln w, the policy's mean price is the price of the geometric mean rate. *)
Lemma exponential_revenue C w s : selling C w ->
  sum_below (fun i => weight w i * w i * (s - ln (w i))) C = sales C w * (s - ln (geometric_mean C w)).
Proof.
  intros [_ Hsales]. unfold geometric_mean. rewrite ln_exp.
  rewrite (sum_ext _ (fun i => s * (weight w i * w i) - weight w i * w i * ln (w i))) by (intros; ring).
  rewrite sum_minus, sum_scale. fold (sales C w). field. lra.
Qed.

Lemma utilisation_le_static_rate C w : selling C w -> utilisation C w <= static_rate C w.
Proof.
  intros H. destruct (selling_denominators C w H) as [HC Htotal].
  set (G := geometric_mean C w). assert (HG : 0 < G) by apply exp_pos.
  assert (Hsales : sales C w * (ln G + 1 - ln G) <= G * sum_below (weight w) C).
  { unfold G at 2. rewrite <- exponential_revenue, <- sum_scale by exact H. apply sum_le. intros i _.
    pose proof (psi_bounds (w i) (ln G + 1) (proj1 H i)) as Hi. rewrite psi_attained in Hi by exact HG.
    pose proof (weight_nonneg w i (proj1 H)). nra. }
  pose proof (weight_nonneg w C (proj1 H)).
  assert (sales C w <= G * sum_below (weight w) (S C)) by (cbn [sum_below]; nra).
  apply div_le_div; fold G; nra.
Qed.

Lemma sales_le_capacity C w : (forall i, 0 <= w i) -> sales C w <= INR C * sum_below (weight w) (S C).
Proof.
  intros Hw. induction C as [|C IH]; [cbn; lra|]. pose proof (total_weight_pos w C Hw).
  change (sales C w + weight w C * w C <= INR (S C) * (sum_below (weight w) (S C) + weight w (S C))).
  rewrite flow_balance, S_INR. lra.
Qed.

Lemma utilisation_le_1 C w : selling C w -> utilisation C w <= 1.
Proof.
  intros H. destruct (selling_denominators C w H). pose proof (sales_le_capacity C w (proj1 H)).
  replace 1 with (1 / 1) by field. apply div_le_div; nra.
Qed.
