(* A fast lower bound on the logarithm, for the processor's floats. The paper's certificate takes
   over half a million logarithms, and needs only their lower ends. Six square roots bring the argument
   close to 1, where seven terms of a series give about twelve digits. *)
From Coq Require Import Reals List Lra.
From Certify Require Import Convexity Arithmetic.
Import ListNotations.
Open Scope R_scope.

(* With z = (r - 1) / (r + 1), ln r is the sum of 2 * z^n / n over the odd numbers n. *)
Definition centred (r : R) : R := 1 - 2 / (r + 1).
Definition odd_numbers : list Z := [1; 3; 5; 7; 9; 11; 13]%Z.
Definition log_series (z : R) : R := z * fold_right (fun n rest => 2 / IZR n + z * z * rest) 0 odd_numbers.

(* The cut series equals the logarithm at 1, and rises more slowly. *)
Lemma log_series_below r : 1 <= r -> log_series (centred r) <= ln r.
Proof.
  assert (at_1 : log_series (centred 1) = ln 1) by (rewrite ln_1; unfold log_series, centred; lra).
  intros [Hr | <-]; [| lra].
  destruct (MVT_cor2 (fun r => ln r - log_series (centred r)) (fun r => (centred r ^ 7) ^ 2 / r) 1 r Hr)
    as (c & E & Hc).
  - intros c Hc. pose proof (derivable_pt_lim_ln c ltac:(lra)).
    assert (derivable_pt_lim centred c ((1 - centred c * centred c) / (2 * c))).
    { unfold centred. eapply derivative_equals; [differentiate | unfold Rsqr; field; lra]. }
    unfold log_series. cbn [fold_right odd_numbers]. eapply derivative_equals; [differentiate |].
    cbv beta. unfold Rsqr. field. lra.
  - pose proof (Rle_mult_inv_pos _ c (pow2_ge_0 (centred c ^ 7)) ltac:(lra)) as rising.
    pose proof (Rmult_le_pos _ (r - 1) rising ltac:(lra)). lra.
Qed.

(* Each square root halves the logarithm. *)
Lemma log_of_roots n y : 1 <= y -> 1 <= Nat.iter n sqrt y /\ ln y = 2 ^ n * ln (Nat.iter n sqrt y).
Proof.
  intros Hy. induction n as [| n [Hr E]]; [cbn; lra |].
  change (Nat.iter (S n) sqrt y) with (sqrt (Nat.iter n sqrt y)). set (r := Nat.iter n sqrt y) in *.
  assert (1 <= sqrt r) by (rewrite <- sqrt_1; now apply sqrt_le_1_alt). split; [assumption |].
  rewrite <- (sqrt_sqrt r), ln_mult in E by lra. cbn [pow]. lra.
Qed.

Section Check.
Context {precision : Precision}.

(* An interval that holds ln y and has a sharp lower end. Big integers, and arguments below 1, go to
   the library's logarithm. The constants are computed once, before the argument is given. *)
Definition cheap_log_below : enclosure -> enclosure :=
  if (53 <? bits)%positive then log_below else
  let zero := of_Z 0 in let one := of_Z 1 in let two := of_Z 2 in let scale := of_Z 64 in
  let coefficients := map (fun n => two / of_Z n)%I odd_numbers in
  fun y =>
    if at_most one y then
      let z := (one - two / (Nat.iter 6 root y + one))%I in
      let square := (z * z)%I in
      or_more (scale * (z * fold_right (fun c rest => c + square * rest) zero coefficients))%I
    else log_below y.

Lemma cheap_log_encloses a y : encloses a y -> encloses (cheap_log_below a) (ln y).
Proof.
  intros Hy. unfold cheap_log_below. destruct (53 <? bits)%positive; [enclose |].
  destruct at_most eqn:large; [| enclose]. destruct (log_of_roots 6 y ltac:(by_comparison large)) as [Hr ->].
  apply or_more_encloses with (64 * log_series (centred (Nat.iter 6 sqrt y))).
  - unfold log_series, centred. cbn [Nat.iter nat_rect map fold_right odd_numbers]. enclose.
  - pose proof (log_series_below _ Hr). lra.
Qed.
End Check.
