(* The bounds on f_C that need no dual solution: for small and for large occupancies d (Lemma 12),
   and G(C) at every d (Lemma 10). All three come from one fact. If a policy has an idle unit for the
   share [room] of the time, then its mean rate is at least d / room. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Sums Erlang Offers Earnings Tail EntropyProgram.
Open Scope R_scope.

(* While there is room, at most C - 1 units are busy. *)
Lemma occupancy_leaves_room C w : (forall i, 0 <= w i) ->
  occupancy C w <= INR C - sum_below (time_share C w) C.
Proof.
  intros Hw. set (P := time_share C w).
  assert (H : forall n, sold n P w + sum_below P n <= INR n * sum_below P (S n)).
  { unfold sold. induction n as [| n IH]; [cbn; lra |]. cbn [sum_below] in *.
    pose proof (sum_nonneg P n (time_share_nonneg C w Hw)). pose proof (time_share_balance C w n) as balance.
    fold P in balance. rewrite S_INR in *. lra. }
  specialize (H C). cbn [sum_below] in H. unfold P, occupancy in *. rewrite time_shares_add_up in H by exact Hw. lra.
Qed.

Section Ends.
Variables (alpha x : R) (C : nat).
Hypothesis Halpha : 0 < alpha.

(* It is enough to treat the fixed rate d / room, for each share [room] that a policy can have. *)
Lemma ratio_by_room d : 0 < d ->
  (forall room rate, 0 < room <= 1 -> 0 < rate -> d = room * rate -> d <= INR C - room -> x * d <= carried C rate) ->
  ratio_at_least alpha C x d.
Proof.
  intros Hd H w v Hw <- Hv Hmean. pose proof (time_share_nonneg C w Hw) as Htime.
  pose proof (sold_le_mean_rate alpha C _ w v Halpha Htime Hw Hv Hmean) as Hrate. fold (occupancy C w) in Hrate.
  pose proof (occupancy_leaves_room C w Hw). pose proof (time_shares_add_up C w Hw). specialize (Htime C).
  set (room := sum_below _ C) in *. set (d := occupancy C w) in *. assert (0 < room) by nra.
  assert (d = room * (d / room)) by (field; lra). assert (0 < d / room <= v) by (split; nra).
  apply Rle_trans with (carried C (d / room)); [apply (H room); lra | now apply carried_increases].
Qed.

(* Lemma 12, the low range: up to [start], f_C is at least the service level at the rate [start]. *)
Theorem low_end start d : x <= 1 - blocking C start -> 0 < d <= start -> ratio_at_least alpha C x d.
Proof.
  intros Hx Hd. apply ratio_by_room; [lra |]. intros room rate Hroom Hrate E _.
  apply Rle_trans with (carried C d); [| apply carried_increases; nra].
  pose proof (blocking_increases C d start ltac:(lra)). unfold carried. nra.
Qed.

(* Lemma 12, the high range. The last hypothesis is d >= (C^2 - C / x) / (C - 1), with its denominators cleared. *)
Theorem high_end d : (1 <= C)%nat -> 0 <= x -> 0 < d ->
  x * (INR C * INR C - (INR C - 1) * d) <= INR C -> ratio_at_least alpha C x d.
Proof.
  intros HC Hx Hd Hhigh. apply ratio_by_room; [exact Hd |]. intros room rate Hroom Hrate E Hbusy.
  destruct C as [| n]; [lia |]. unfold carried. rewrite service_by_idle by lra.
  pose proof (idle_nonneg n rate Hrate). pose proof (pos_INR n).
  assert (idle n rate <= INR n) by (pose proof (carried_nonneg n rate); unfold idle; lra).
  rewrite S_INR in *. set (offered := rate + 1 + idle n rate).
  assert (room * offered <= (INR n + 1) * (INR n + 1) - (INR n + 1 - 1) * d) by (unfold offered; nra).
  assert (x * room / 1 <= (INR n + 1) / offered) by (apply div_le_div; [| unfold offered |]; nra).
  rewrite E. nra.
Qed.

(* Lemma 10: f_C(d) >= G(C) at every d. *)
Theorem tail_ratio : (2 <= C)%nat -> x <= tail_share C -> ratio_bound alpha x C.
Proof.
  intros HC Hx d Hd. apply ratio_by_room; [exact Hd |]. intros room rate Hroom Hrate -> Hbusy.
  pose proof (tail_share_bounds_service C room rate HC Hroom ltac:(lra) Hbusy).
  assert (x * room <= 1 - blocking C rate) by nra. unfold carried. nra.
Qed.
End Ends.
