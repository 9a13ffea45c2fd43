(* Theorem 1: with regular valuations, fixed prices earn the share G(C) of any policy's revenue.
   By Jensen's inequality, a class's mean load earns at least as much as its varying loads do while
   a unit is idle. By Little's law, the total mean load is small enough for Tail.v to apply. *)
From Coq Require Import Reals List Lra Lia.
From Certify Require Import Statement RegularStatement Sums Erlang Tail.
Open Scope R_scope.

(** * Averages over a policy *)

Lemma average_cons f s policy : average f (s :: policy) = time_share s * f s + average f policy.
Proof. reflexivity. Qed.

Lemma average_le f g policy :
  (forall s, In s policy -> 0 <= time_share s /\ f s <= g s) -> average f policy <= average g policy.
Proof.
  induction policy as [| s others IH]; intros H; [apply Rle_refl |]. rewrite !average_cons.
  apply Rplus_le_compat; [apply Rmult_le_compat_l; apply H | apply IH]; auto with datatypes.
Qed.

Lemma average_affine a b f policy :
  average (fun s => a - b * f s) policy = a * average (fun _ => 1) policy - b * average f policy.
Proof. induction policy as [| s others IH]; [cbn | rewrite !average_cons, IH]; ring. Qed.

Lemma average_of_sum factor (f : situation -> nat -> R) M policy :
  average (fun s => factor s * sum_below (f s) M) policy
  = sum_below (fun j => average (fun s => factor s * f s j) policy) M.
Proof.
  induction M as [| M IH]; cbn [sum_below]; [| rewrite <- IH; clear IH];
    (induction policy as [| s others IH]; [cbn | rewrite !average_cons, IH]; ring).
Qed.

(** * Jensen's inequality *)

(* Two loads with the masses a and b are merged into their mean. *)
Lemma merge_loads most earns j a v b w : regular most earns ->
  0 <= a -> 0 <= b -> 0 <= v <= most j -> 0 <= w <= most j ->
  exists m, 0 <= m <= most j /\ a * v + b * w = (a + b) * m /\
    a * earns j v + b * earns j w <= (a + b) * earns j m.
Proof.
  intros Hregular [Ha | <-] Hb Hv Hw; [| exists w; lra]. set (t := a / (a + b)).
  assert (Ea : a = t * (a + b)) by (unfold t; field; lra). assert (Ht : 0 <= t <= 1) by nra.
  destruct (Hregular j v w t Hv Hw Ht) as [_ concave].
  exists (t * v + (1 - t) * w). split; [nra |]. split; [unfold t; field; lra |].
  eapply Rle_trans; [| apply Rmult_le_compat_l; [lra | exact concave]]. right. unfold t. field. lra.
Qed.

Lemma mean_load most earns C j policy : regular most earns -> 0 <= most j ->
  (forall s, In s policy -> 0 <= time_share s /\ 0 <= load s j <= most j) ->
  let room := average (has_room C) policy in
  0 <= room /\ exists m, 0 <= m <= most j /\
    average (fun s => has_room C s * load s j) policy = room * m /\
    average (fun s => has_room C s * earns j (load s j)) policy <= room * earns j m.
Proof.
  intros Hregular Hmost. induction policy as [| s others IH]; intros H; cbv zeta in *.
  - cbn. split; [| exists 0]; lra.
  - destruct IH as (Hroom & m & Hm & Hload & Hearns); [auto with datatypes |].
    destruct (H s) as [Hshare Hs]; [now left |].
    assert (Hmass : 0 <= time_share s * has_room C s) by (unfold has_room; destruct (_ <? _)%nat; lra).
    destruct (merge_loads most earns j _ _ _ _ Hregular Hmass Hroom Hs Hm) as [merged ?].
    rewrite !average_cons. split; [| exists merged]; lra.
Qed.

(** * Little's law *)

Section Little.
Variables (C M : nat) (most : nat -> R) (policy : list situation).
Hypothesis Hlittle : obeys_little C M most policy.

(* The share of the time when a unit is idle. *)
Let room := average (has_room C) policy.

Lemma most_nonneg j : 0 <= most j.
Proof.
  destruct Hlittle as (H & total & _). destruct policy as [| s others]; [cbn in total; lra |].
  destruct (H s) as (_ & _ & Hload); [now left |]. specialize (Hload j). lra.
Qed.

Lemma room_at_most_1 : room <= 1.
Proof.
  destruct Hlittle as (H & <- & _). apply average_le. intros s Hs. split; [apply H, Hs |].
  unfold has_room. destruct (_ <? _)%nat; lra.
Qed.

(* While a unit is idle, from 0 to C - 1 are busy. Otherwise all C are. *)
Lemma busy_between : INR C - INR C * room <= average (fun s => INR (busy s)) policy <= INR C - room.
Proof.
  destruct Hlittle as (H & total & _).
  assert (each : forall s, In s policy ->
            INR C - INR C * has_room C s <= INR (busy s) <= INR C - 1 * has_room C s).
  { intros s Hs. destruct (H s Hs) as (_ & Hbusy%le_INR & _). pose proof (pos_INR (busy s)).
    unfold has_room. destruct (Nat.ltb_spec (busy s) C) as [E%le_INR | E%le_INR]; rewrite ?S_INR in E; lra. }
  pose proof (average_affine (INR C) (INR C) (has_room C) policy) as lower.
  pose proof (average_affine (INR C) 1 (has_room C) policy) as upper.
  rewrite total, Rmult_1_r in lower, upper. rewrite Rmult_1_l in upper. unfold room.
  rewrite <- lower, <- upper. split; apply average_le; intros s Hs; (split; [apply H | apply each]; exact Hs).
Qed.
End Little.

(** * The theorem *)

Lemma static_service_blocking C w : 0 <= w -> static_service C w = 1 - blocking C w.
Proof.
  intros Hw. pose proof (total_weight_pos _ C (fun _ => Hw)). unfold static_service.
  replace (sum_below _ C) with (sum_below (weight (fun _ => w)) (S C) - weight (fun _ => w) C)
    by (cbn [sum_below]; ring).
  rewrite (blocking_is_last_weight C w Hw). field. lra.
Qed.

Theorem tail_share_gives_regular_guarantee x C :
  (2 <= C)%nat -> 0 <= x <= tail_share C -> regular_guarantee x C.
Proof.
  intros HC Hx M most earns policy Hregular Hlittle fixed.
  pose proof (room_at_most_1 _ _ _ _ Hlittle) as Hroom1. pose proof (busy_between _ _ _ _ Hlittle) as Hbusy.
  assert (means := fun j => mean_load most earns C j policy Hregular (most_nonneg _ _ _ _ Hlittle j)
    (fun s Hs => let H := proj1 Hlittle s Hs in conj (proj1 H) (proj2 (proj2 H) j))).
  destruct Hlittle as (_ & _ & little). rewrite little, average_of_sum in Hbusy. cbv zeta in means.
  rewrite (average_of_sum _ (fun s j => earns j (load s j))). set (room := average (has_room C) policy) in *.
  assert (Hroom : 0 < room).
  { destruct (means O) as [[? | none] _]; [assumption |]. pose proof (lt_1_INR C HC).
    rewrite (sum_ext _ (fun _ => 0 * 0)), sum_scale, <- none in Hbusy; [lra |].
    intros j. destruct (means j) as (_ & m & _ & -> & _). rewrite <- none. ring. }
  assert (Hfixed : forall j, 0 <= fixed j /\ 0 <= earns j (fixed j) /\
            average (fun s => has_room C s * earns j (load s j)) policy <= room * earns j (fixed j)).
  { intros j. destruct (means j) as (_ & m & Hm & Hload & Hearns).
    replace (fixed j) with m by (unfold fixed; rewrite Hload; fold room; field; lra).
    destruct (Hregular j m m 0 Hm Hm); lra. }
  rewrite (sum_ext _ (fun j => room * fixed j)), sum_scale in Hbusy
    by (intros; unfold fixed; fold room; field; lra).
  assert (Hrate : 0 <= sum_below fixed M) by apply sum_nonneg, Hfixed.
  pose proof (tail_share_bounds_service C room _ HC (conj Hroom Hroom1) Hrate (proj2 Hbusy)).
  rewrite static_service_blocking by exact Hrate.
  apply Rle_trans with (x * (room * sum_below (fun j => earns j (fixed j)) M)).
  - apply Rmult_le_compat_l; [lra |]. rewrite <- sum_scale. apply sum_le. intros j _. apply Hfixed.
  - rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [apply sum_nonneg, Hfixed | nra].
Qed.
