(* The paper's G(C), the service level of C units at the rate C - 1. A policy's mean rate keeps at
   least that share of its sales (Lemma 10, and the heart of Theorem 1), and G rises from C = 3 on
   (Lemma 6). Both follow from writing the service level in terms of a system with one unit fewer. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Sums Erlang Service.
Open Scope R_scope.

(* G(C). *)
Definition tail_share (C : nat) : R := 1 - blocking C (INR C - 1).

Lemma tail_share_service C : (2 <= C)%nat -> tail_share C = service (Z.of_nat C) ((INR C - 1) / INR C).
Proof.
  intros HC. pose proof (lt_1_INR C HC). rewrite service_blocking; [| lia | apply Rdiv_lt_0_compat; lra].
  unfold tail_share. do 2 f_equal. field. lra.
Qed.

Lemma service_by_idle n w : 0 <= w -> 1 - blocking (S n) w = INR (S n) / (w + 1 + idle n w).
Proof.
  intros Hw. pose proof (denominator_pos n w Hw).
  unfold idle, carried. cbn [blocking]. rewrite S_INR in *. field. lra.
Qed.

(** * Lemma 10 *)

Lemma blocking_increases n u w : 0 <= u <= w -> blocking n u <= blocking n w.
Proof.
  intros H. induction n; cbn [blocking]; [lra |].
  pose proof (blocking_nonneg n u (proj1 H)). pose proof (INR_S_pos n).
  assert (u * blocking n u <= w * blocking n w) by (apply Rmult_le_compat; lra).
  apply div_le_div; [apply denominator_pos; lra | apply denominator_pos; lra | nra].
Qed.

(* A policy has an idle unit for the share [room] of the time, and sells at the mean rate [rate]
   then. Its mean number of busy units is room * rate, which cannot exceed C - room. *)
Theorem tail_share_bounds_service C room rate : (2 <= C)%nat -> 0 < room <= 1 -> 0 <= rate ->
  room * rate <= INR C - room -> tail_share C * room <= 1 - blocking C rate.
Proof.
  intros HC Hroom Hrate Hbusy. destruct C as [| n]; [lia |]. pose proof (lt_0_INR n ltac:(lia)) as Hn.
  unfold tail_share. replace (INR (S n) - 1) with (INR n) by (rewrite S_INR; ring).
  pose proof (idle_nonneg n (INR n) Hn). destruct (Rle_dec rate (INR n)) as [low | high].
  - pose proof (blocking_increases (S n) rate (INR n) ltac:(lra)).
    assert (0 <= 1 - blocking (S n) (INR n)); [| nra].
    rewrite service_by_idle by lra. apply div_nonneg; [apply pos_INR | lra].
  - pose proof (idle_decreases n (INR n) rate ltac:(lra)). pose proof (idle_nonneg n rate ltac:(lra)).
    rewrite !service_by_idle, S_INR in * by lra.
    replace (_ * room) with ((INR n + 1) * room / (INR n + 1 + idle n (INR n))) by (field; lra).
    apply div_le_div; [lra | lra |]. rewrite Rmult_assoc. apply Rmult_le_compat_l; nra.
Qed.

(** * Lemma 6 *)

(* With n = C - 1, the odds G / (1 - G) are (1 + 1/n) times the sum of the [term n 1 k].
   This is that sum, cut after [count] terms. *)
Definition tail_odds (n : Z) (count : nat) : R := (1 + / IZR n) * sum_below (term n 1) count.

Lemma tail_odds_partial n k : tail_odds n (S k) = (1 + / IZR n) * (1 + partial_odds n 1 k).
Proof.
  unfold tail_odds, partial_odds. f_equal. induction k as [| k IH]; [cbn; ring |].
  cbn [sum_below] in *. lra.
Qed.

Lemma tail_share_odds n : (1 <= n)%nat ->
  let odds := tail_odds (Z.of_nat n) (S n) in 0 < odds /\ tail_share (S n) = odds / (1 + odds).
Proof.
  intros Hn. pose proof (lt_0_INR n Hn) as Hpos. pose proof (Rinv_0_lt_compat _ Hpos).
  pose proof (partial_odds_nonneg (Z.of_nat n) 1 n ltac:(lia) Rlt_0_1).
  pose proof (service_blocking n 1 Hn Rlt_0_1) as E. unfold service in E. rewrite Nat2Z.id, Rmult_1_r in E.
  cbv zeta in *. rewrite tail_odds_partial, <- INR_IZR_INZ. set (T := partial_odds _ _ _) in *.
  split; [nra |]. unfold tail_share. cbn [blocking]. rewrite S_INR. replace (INR n + 1 - 1) with (INR n) by ring.
  replace (blocking n (INR n)) with (1 - T / (1 + T)) by lra. field. nra.
Qed.

(* From the third term on, each term of the odds rises with n. *)
Lemma later_terms_rise m n k : (1 <= m <= n)%Z ->
  (1 + / IZR m) * term m 1 (2 + k) <= (1 + / IZR n) * term n 1 (2 + k).
Proof.
  intros [Hm Hn]. pose proof (IZR_le _ _ Hm). pose proof (IZR_le _ _ Hn).
  assert (0 < / IZR n <= / IZR m) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  assert (step : forall K j, 1 <= IZR K -> term K 1 (S j) = term K 1 j * (1 - INR j * / IZR K))
    by (intros; cbn [term]; field; lra).
  induction k as [| k IH].
  - cbn [Nat.add]. rewrite !step by lra. simpl. nra.
  - change (2 + S k)%nat with (S (2 + k)). set (j := (2 + k)%nat) in *.
    destruct (Z_le_gt_dec (Z.of_nat j) m) as [Hj%IZR_le | ?].
    + rewrite <- INR_IZR_INZ in Hj. pose proof (term_nonneg m 1 j Hm Rlt_0_1). pose proof (pos_INR j).
      assert (IZR m * / IZR m = 1) by (field; lra).
      rewrite !step, <- !Rmult_assoc by lra. apply Rmult_le_compat; [nra | nra | exact IH | nra].
    + rewrite (term_vanishes m) by lia. pose proof (term_nonneg n 1 (S j) ltac:(lia) Rlt_0_1). nra.
Qed.

(* The first two terms fall, but the first four together rise from n = 2 on. *)
Lemma tail_odds_rise m n k : (2 <= m <= n)%Z -> tail_odds m (4 + k) <= tail_odds n (4 + k).
Proof.
  intros H. induction k as [| k IH].
  - destruct H as [Hm%IZR_le Hn%IZR_le].
    assert (four : forall K, 2 <= IZR K -> tail_odds K (4 + 0) = 4 - 2 * (/ IZR K) ^ 2 + 2 * (/ IZR K) ^ 3)
      by (intros; unfold tail_odds; simpl; field; lra).
    rewrite !four by lra. set (u := / IZR m). set (v := / IZR n).
    assert (0 < v) by (apply Rinv_0_lt_compat; lra).
    assert (v <= u /\ u <= / 2) by (split; apply Rinv_le_contravar; lra).
    assert (0 <= (u - v) * (u + v - (u * u + u * v + v * v))) by (apply Rmult_le_pos; nra). lra.
  - pose proof (later_terms_rise m n (2 + k) ltac:(lia)) as later.
    unfold tail_odds in *. cbn [Nat.add] in *. remember (S (S (S (S k)))) as j. cbn [sum_below]. lra.
Qed.

Lemma tail_odds_complete n k : (1 <= n <= k)%nat -> tail_odds (Z.of_nat n) (S k) = tail_odds (Z.of_nat n) (S n).
Proof.
  intros [Hn H]. induction H as [| k H <-]; [reflexivity |].
  unfold tail_odds. cbn [sum_below]. rewrite (term_vanishes _ _ (S k)) by lia. ring.
Qed.

(* Lemma 6. *)
Theorem tail_share_rises K C : (3 <= K <= C)%nat -> tail_share K <= tail_share C.
Proof.
  intros H. destruct K as [| m], C as [| n]; try lia.
  destruct (tail_share_odds m ltac:(lia)) as [? ->], (tail_share_odds n ltac:(lia)) as [? ->].
  pose proof (tail_odds_rise (Z.of_nat m) (Z.of_nat n) n ltac:(lia)) as rises.
  change (4 + n)%nat with (S (3 + n)) in rises. rewrite !(tail_odds_complete _ (3 + n)) in rises by lia.
  apply div_le_div; lra.
Qed.
