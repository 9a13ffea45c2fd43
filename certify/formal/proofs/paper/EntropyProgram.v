(* The paper's entropy program, and weak duality for it. Among the policies that keep d of C units
   busy on average, the program finds the least entropy I_C(d). A feasible point of its dual gives a
   line a + b * d that lies below I_C at every d.

   Throughout, u is [deformed_log alpha], and psi(s) is the greatest value of w * (s - u(w)) over the
   rates w. The paper treats MHR valuations, where alpha = 1, u = ln and psi(s) = exp(s - 1). *)
From Coq Require Import Reals List Lra Lia.
From Certify Require Import Statement AlphaStatement Sums Erlang DeformedLog Offers Earnings.
Open Scope R_scope.

(* A policy brings buyers at the rate [w i] while i units are busy. This is its rate of sales, which
   is also its mean number d of busy units. *)
Definition occupancy (C : nat) (w : nat -> R) : R := sold C (time_share C w) w.

Lemma time_share_balance C w i : time_share C w i * w i = INR (S i) * time_share C w (S i).
Proof. unfold time_share, Rdiv. rewrite <- Rmult_assoc, <- flow_balance. ring. Qed.

Section Program.
Variables (alpha : R) (C : nat).
Notation u := (deformed_log alpha).

(* The objective of the program. *)
Definition entropy (w : nat -> R) : R := sum_below (fun i => time_share C w i * w i * u (w i)) C.

(* The paper's f_C(d) >= x. A policy's mean rate is the v with u(v) = entropy / d. Take any policy of
   occupancy d: at its mean rate or above, a fixed price makes the share x of its sales. *)
Definition ratio_at_least (x d : R) : Prop :=
  forall w v, (forall i, 0 <= w i) -> occupancy C w = d -> 0 < v -> entropy w <= d * u v ->
    x * d <= carried C v.

(* The dual constraints from the i-th on. The i-th says that psi(s_(i+1)) is at most the slack
   i * (s_i - b) - a, and the last that the slack is not negative. The list holds s_(i+1) to s_C. *)
Fixpoint constraints (a b : R) (i : Z) (slack : R) (s : list R) : Prop :=
  match s with
  | nil => 0 <= slack
  | next :: others =>
      surplus_at_most alpha next slack /\ constraints a b (i + 1) (IZR (i + 1) * (next - b) - a) others
  end.

(* Some multipliers s_1 to s_C meet every dual constraint with this a and b. *)
Definition feasible (a b : R) : Prop := exists s, length s = C /\ constraints a b 0 (- a) s.

Lemma feasible_intercept a b : feasible a b -> a <= 0.
Proof.
  intros ([| first others] & _ & H); cbn in H; [lra |]. pose proof (proj1 H 0 (Rle_refl 0)). lra.
Qed.

(* Multiply each constraint by its state's share of the time, and add. The hypothesis is that sum
   over the first i states; by the balance equations, the multipliers s cancel. *)
Lemma add_up_constraints a b w : (forall i, 0 <= w i) -> let P := time_share C w in
  forall s i slack, (i + length s = C)%nat -> constraints a b (Z.of_nat i) slack s ->
    a * sum_below P (S i) + b * sold i P w + P i * slack <= sum_below (fun j => P j * w j * u (w j)) i ->
    a + b * occupancy C w <= entropy w.
Proof.
  intros Hw P. induction s as [| next others IH]; intros i slack Hi; cbn [length constraints] in *;
    pose proof (time_share_nonneg C w Hw i) as HP; fold P in HP.
  - replace i with C in * by lia. cbn [sum_below]. unfold P at 1 2. rewrite time_shares_add_up by exact Hw.
    unfold occupancy, entropy. fold P. nra.
  - replace (Z.of_nat i + 1)%Z with (Z.of_nat (S i)) by lia. intros [this later] so_far.
    apply (IH (S i) _ ltac:(lia) later). specialize (this (w i) (Hw i)).
    apply (Rmult_le_compat_l _ _ _ HP) in this.
    pose proof (f_equal (Rmult (next - b)) (time_share_balance C w i)) as balance. fold P in balance.
    rewrite <- INR_IZR_INZ. unfold sold in *. cbn [sum_below] in *. lra.
Qed.

(* A feasible line lies below the entropy of every policy, so I_C(d) >= a + b * d. *)
Theorem weak_duality a b w : feasible a b -> (forall i, 0 <= w i) -> a + b * occupancy C w <= entropy w.
Proof. intros (s & length_is_C & H) Hw. apply (add_up_constraints a b w Hw s O _ length_is_C H). cbn. lra. Qed.
End Program.

(* What a certificate shows for one capacity: f_C(d) >= x at every d. *)
Definition ratio_bound (alpha x : R) (C : nat) : Prop := forall d, 0 < d -> ratio_at_least alpha C x d.

Lemma ratio_bound_weaken alpha x y C : x <= y -> ratio_bound alpha y C -> ratio_bound alpha x C.
Proof. intros Hx H d Hd w v Hw Hocc Hv Hmean. specialize (H d Hd w v Hw Hocc Hv Hmean). nra. Qed.
