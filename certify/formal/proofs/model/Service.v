(* The service level of a fixed price is the share of buyers who find a unit idle. This file proves
   that it rises with the capacity, falls with the rate, and has a convex reciprocal.
   Rates are per unit of capacity: K units at the rate v face K * v buyers in a mean service time. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Sums Convexity Erlang.
Open Scope R_scope.

(* How much likelier k idle units are than none. It is 0 for k > K. *)
Fixpoint term (K : Z) (v : R) (k : nat) : R :=
  match k with O => 1 | S j => term K v j * (IZR K - INR j) / (IZR K * v) end.

(* The first n terms of the odds that a buyer finds a unit idle. *)
Definition partial_odds (K : Z) (v : R) (n : nat) : R := sum_below (fun k => term K v (S k)) n.

Definition service (K : Z) (v : R) : R :=
  let T := partial_odds K v (Z.to_nat K) in T / (1 + T).

(** * Partial sums *)

Lemma term_vanishes K v k : (0 <= K < Z.of_nat k)%Z -> term K v k = 0.
Proof.
  induction k as [|k IH]; intros H; [lia|]. cbn [term].
  destruct (Z.eq_dec K (Z.of_nat k)) as [-> | ?]; [rewrite INR_IZR_INZ | rewrite IH by lia]; lra.
Qed.

Lemma term_nonneg K v k : (1 <= K)%Z -> 0 < v -> 0 <= term K v k.
Proof.
  intros HK Hv. induction k as [|k IH]; [simpl; lra|].
  destruct (Z_le_gt_dec (Z.of_nat k) K) as [Hk | ?]; [| rewrite term_vanishes by lia; lra].
  apply IZR_le in HK, Hk. cbn [term]. rewrite INR_IZR_INZ. apply div_nonneg; nra.
Qed.

Lemma partial_odds_nonneg K v n : (1 <= K)%Z -> 0 < v -> 0 <= partial_odds K v n.
Proof. intros. apply sum_nonneg. auto using term_nonneg. Qed.

Lemma partial_odds_le_odds K v n :
  (1 <= K)%Z -> 0 < v -> partial_odds K v n <= partial_odds K v (Z.to_nat K).
Proof.
  intros HK Hv. unfold partial_odds. destruct (Nat.le_ge_cases n (Z.to_nat K)) as [H | H].
  - apply sum_grows; auto using term_nonneg.
  - induction H; [lra|]. cbn [sum_below]. rewrite term_vanishes by lia. lra.
Qed.

Lemma partial_odds_bound_service K v n T :
  (1 <= K)%Z -> 0 < v -> 0 <= T <= partial_odds K v n -> T / (1 + T) <= service K v.
Proof. intros HK Hv HT. pose proof (partial_odds_le_odds K v n HK Hv). apply div_le_div; lra. Qed.

Lemma service_bounds K v : (1 <= K)%Z -> 0 < v -> 0 < service K v < 1.
Proof.
  intros HK Hv. pose proof (partial_odds_le_odds K v 1 HK Hv) as H. apply IZR_le in HK.
  replace (partial_odds K v 1) with (/ v) in H by (unfold partial_odds; simpl; field; lra).
  apply Rinv_0_lt_compat in Hv. unfold service. set (T := partial_odds _ _ _) in *.
  assert (T / (1 + T) * (1 + T) = T) by (field; lra). nra.
Qed.

(* The ratio of a term to the one before only falls, so a geometric series bounds the terms after
   the first k. *)
Lemma remaining_odds K v k : (1 <= K)%Z -> 0 < v -> IZR K - INR k < IZR K * v ->
  partial_odds K v (Z.to_nat K)
  <= partial_odds K v k + term K v k * (IZR K - INR k) / (IZR K * v - (IZR K - INR k)).
Proof.
  intros HK Hv Hratio. pose proof (IZR_le _ _ HK) as HK'. set (gap := IZR K * v - _) in *.
  assert (Hgap : 0 < gap) by (unfold gap; lra).
  assert (next_term : forall j, term K v j * (IZR K - INR j) = IZR K * v * term K v (S j))
    by (intros; cbn [term]; field; lra).
  assert (bound : forall n, gap * partial_odds K v (n + k) + IZR K * v * term K v (S (n + k))
                            <= gap * partial_odds K v k + IZR K * v * term K v (S k)).
  { induction n as [|n IH]; [cbn [Nat.add]; lra |]. change (S n + k)%nat with (S (n + k)).
    rewrite <- next_term. unfold partial_odds in *. cbn [sum_below].
    pose proof (term_nonneg K v (S (n + k)) HK Hv). pose proof (le_INR k (S (n + k)) ltac:(lia)).
    unfold gap in *. nra. }
  apply Rle_trans with (partial_odds K v (Z.to_nat K + k)); [apply sum_grows; auto using term_nonneg; lia |].
  specialize (bound (Z.to_nat K)). pose proof (term_nonneg K v (S (Z.to_nat K + k)) HK Hv).
  assert (0 < IZR K * v) by nra. apply Rmult_le_reg_l with gap; [exact Hgap |]. rewrite next_term.
  replace (gap * (_ + _)) with (gap * partial_odds K v k + IZR K * v * term K v (S k)) by (field; lra). nra.
Qed.

(** * Capacity *)

Lemma term_improves_with_scale K C v k : (1 <= K <= C)%Z -> 0 < v -> term K v k <= term C v k.
Proof.
  intros [HK HC] Hv. induction k as [|k IH]; [simpl; lra|].
  destruct (Z_le_gt_dec (Z.of_nat k) K) as [Hk | ?].
  - pose proof (term_nonneg K v k HK Hv). pose proof (pos_INR k).
    apply IZR_le in HK, HC, Hk. rewrite <- INR_IZR_INZ in Hk.
    cbn [term]. unfold Rdiv. rewrite !Rmult_assoc.
    apply Rmult_le_compat; [assumption | apply div_nonneg; nra | exact IH |].
    assert (0 <= INR k * v) by nra. apply div_le_div; nra.
  - rewrite term_vanishes by lia. apply term_nonneg; [lia | exact Hv].
Qed.

Lemma service_improves_with_scale K C v : (1 <= K <= C)%Z -> 0 < v -> service K v <= service C v.
Proof.
  intros H Hv. apply partial_odds_bound_service with (n := Z.to_nat K); [lia | exact Hv | split].
  - apply partial_odds_nonneg; tauto.
  - apply sum_le. auto using term_improves_with_scale.
Qed.

(** * The link with Erlang's formula *)

(* The terms are the stationary weights, read from the full end. *)
Lemma terms_are_weights C v : 0 < v -> forall k i, (i + k = C)%nat ->
  let W := weight (fun _ => INR C * v) in
  W i = W C * term (Z.of_nat C) v k /\
  sum_below W C = sum_below W i + W C * partial_odds (Z.of_nat C) v k.
Proof.
  intros Hv. unfold partial_odds. set (W := weight _). induction k as [|k IH]; intros i Hi.
  - replace i with C by lia. simpl. lra.
  - destruct (IH (S i) ltac:(lia)) as [Hterm Hsum].
    assert (E : W i = W C * term (Z.of_nat C) v (S k)).
    { pose proof (INR_S_pos i). pose proof (lt_0_INR C ltac:(lia)).
      cbn [term]. rewrite <- INR_IZR_INZ, <- minus_INR by lia. replace (C - k)%nat with (S i) by lia.
      unfold Rdiv. rewrite <- !Rmult_assoc, <- Hterm. unfold W. cbn [weight]. field. lra. }
    cbn [sum_below] in *. lra.
Qed.

Lemma service_blocking C v :
  (1 <= C)%nat -> 0 < v -> service (Z.of_nat C) v = 1 - blocking C (INR C * v).
Proof.
  intros HC Hv. assert (Hw : 0 <= INR C * v) by (pose proof (pos_INR C); nra).
  destruct (terms_are_weights C v Hv C 0 eq_refl) as [_ Hsum].
  pose proof (blocking_is_last_weight C _ Hw) as Hlast.
  pose proof (total_weight_pos _ C (fun _ => Hw)) as Htotal.
  pose proof (partial_odds_nonneg (Z.of_nat C) v C ltac:(lia) Hv).
  unfold service. rewrite Nat2Z.id. cbn [sum_below] in *. rewrite Hsum in Hlast, Htotal.
  set (T := partial_odds _ _ _) in *. set (last := weight _ C) in *.
  apply Rmult_eq_reg_r with (last * (1 + T)); [| lra]. field_simplify; lra.
Qed.

Lemma service_carried C v :
  (1 <= C)%nat -> 0 < v -> carried C (INR C * v) = INR C * (v * service (Z.of_nat C) v).
Proof. intros HC Hv. rewrite service_blocking by assumption. unfold carried. ring. Qed.

(** * Rate *)

Lemma capacity_is_successor K : (1 <= K)%Z -> exists n, K = Z.of_nat (S n).
Proof. exists (Z.to_nat (K - 1)). lia. Qed.

Lemma term_decreases K u v k : (1 <= K)%Z -> 0 < u <= v -> term K v k <= term K u k.
Proof.
  intros HK H. induction k as [|k IH]; [simpl; lra|].
  destruct (Z_le_gt_dec (Z.of_nat k) K) as [Hk | ?]; [| rewrite !term_vanishes by lia; lra].
  pose proof (term_nonneg K v k HK ltac:(lra)). apply IZR_le in HK, Hk.
  cbn [term]. rewrite INR_IZR_INZ. apply div_le_div; [nra | nra | apply Rmult_le_compat; nra].
Qed.

Lemma service_decreases K u v : (1 <= K)%Z -> 0 < u <= v -> service K v <= service K u.
Proof.
  intros HK H. apply partial_odds_bound_service with (n := Z.to_nat K); [exact HK | lra | split].
  - apply partial_odds_nonneg; [exact HK | lra].
  - apply sum_le. auto using term_decreases.
Qed.

Lemma load_increases K u v : (1 <= K)%Z -> 0 < u <= v -> u * service K u <= v * service K v.
Proof.
  intros [n ->]%capacity_is_successor H. pose proof (INR_S_pos n) as Hn.
  apply (Rmult_le_reg_l _ _ _ Hn). rewrite <- !service_carried by (lia || lra).
  apply carried_increases. nra.
Qed.

(* 1 / service is an affine function of the load that one unit fewer would lose. *)
Lemma inverse_service n v : 0 < v ->
  / service (Z.of_nat (S n)) v = 1 + INR (S n) * v * blocking n (INR (S n) * v) / INR (S n).
Proof.
  intros Hv. pose proof (INR_S_pos n). pose proof (denominator_pos n (INR (S n) * v) ltac:(nra)).
  rewrite service_blocking by (lia || lra). cbn [blocking]. field. lra.
Qed.

Lemma inverse_service_convex K : (1 <= K)%Z -> convex (fun v => / service K v).
Proof.
  intros [n ->]%capacity_is_successor u v t Hu Hv Ht. pose proof (INR_S_pos n) as HC.
  rewrite !inverse_service by auto using mixture_pos. set (C := INR (S n)) in *.
  pose proof (lost_convex n (C * u) (C * v) t ltac:(nra) ltac:(nra) Ht) as H. cbv beta in H.
  replace (C * (t * u + (1 - t) * v)) with (t * (C * u) + (1 - t) * (C * v)) by ring.
  apply Rinv_0_lt_compat in HC. apply (Rmult_le_compat_r (/ C)) in H; lra.
Qed.

(* The derivative of 1 / service at the rate v. *)
Definition inverse_service_slope (K : Z) (v : R) : R :=
  let lost := 1 - service K v in IZR K * lost * (/ v - 1 + lost) / (service K v * service K v).

Lemma inverse_service_above_tangents K : (1 <= K)%Z ->
  above_tangents (fun v => / service K v) (inverse_service_slope K).
Proof.
  intros [n ->]%capacity_is_successor r v Hr Hv. pose proof (INR_S_pos n) as HC.
  replace (inverse_service_slope _ v) with (blocking n (INR (S n) * v) * (1 + idle n (INR (S n) * v))).
  - rewrite !inverse_service by assumption. set (C := INR (S n)) in *.
    pose proof (lost_above_tangent n (C * r) (C * v) ltac:(nra) ltac:(nra)) as H.
    apply Rmult_le_reg_l with C; [exact HC |]. field_simplify; lra.
  - pose proof (denominator_pos n (INR (S n) * v) ltac:(nra)). unfold inverse_service_slope, idle, carried.
    rewrite service_blocking, <- INR_IZR_INZ by (lia || lra). cbn [blocking]. rewrite S_INR in *. field. lra.
Qed.
