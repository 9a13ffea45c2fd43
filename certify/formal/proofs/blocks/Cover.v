(* The low range, the cells and the high range of a block leave out no static rate.
   Throughout, theta is a policy's utilisation and v its static rate. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Conditions Sums Convexity Service Policy Lines.
Open Scope R_scope.

(* K units at the fixed rate v sell at least the share x of what the policy sells. *)
Definition settled (x : R) (K : Z) (theta v : R) : Prop := x * theta <= v * service K v.

Lemma low_range x K start theta v : (1 <= K)%Z -> 0 < x <= service K start ->
  0 < v <= start -> theta <= v -> settled x K theta v.
Proof. intros HK Hx Hv Htheta. pose proof (service_decreases K v start HK Hv). unfold settled. nra. Qed.

Lemma high_range x K last theta v : (1 <= K)%Z -> 0 < x <= last * service K last ->
  0 < last <= v -> theta <= 1 -> settled x K theta v.
Proof. intros HK Hx Hv Htheta. pose proof (load_increases K last v HK Hv). unfold settled. nra. Qed.

(* Divided by the service level, [reaches] compares a convex function with a concave one. *)
Lemma reaches_iff x K b g v : (1 <= K)%Z -> 0 < v ->
  reaches x K b g v <-> x * g * / service K v <= v * b - v * ln v.
Proof.
  intros HK Hv. destruct (service_bounds K v HK Hv) as [Hservice _]. unfold reaches.
  replace (x * g) with (x * g * / service K v * service K v) at 1 by (field; lra). split; nra.
Qed.

Lemma line_covers_cell x K b g low high v : (1 <= K)%Z -> 0 <= x * g -> 0 < low < high ->
  reaches x K b g low -> reaches x K b g high -> low <= v <= high -> reaches x K b g v.
Proof.
  intros HK Hxg Hcell Hlow Hhigh Hv. rewrite reaches_iff in * by (assumption || lra).
  set (t := (high - v) / (high - low)).
  assert (E : v = t * low + (1 - t) * high) by (unfold t; field; lra).
  assert (Ht : 0 <= t <= 1) by nra. clearbody t.
  pose proof (inverse_service_convex K HK low high t ltac:(lra) ltac:(lra) Ht) as Hservice.
  pose proof (entropy_convex low high t ltac:(lra) ltac:(lra) Ht) as Hentropy.
  apply (Rmult_le_compat_l (x * g)) in Hservice; [| exact Hxg].
  apply (Rmult_le_compat_l t) in Hlow; [| lra]. apply (Rmult_le_compat_l (1 - t)) in Hhigh; [| lra].
  subst v. lra.
Qed.

Lemma line_settles x K b g theta v : (1 <= K)%Z -> 0 < x -> 0 < g -> 0 < v ->
  reaches x K b g v -> theta * (b - ln v) <= g -> settled x K theta v.
Proof.
  unfold reaches, settled. intros HK Hx Hg Hv Hreaches Hline. pose proof (service_bounds K v HK Hv).
  assert (0 < v * service K v) by nra. assert (0 < x * g) by nra.
  apply Rmult_le_reg_r with (b - ln v); nra.
Qed.

Lemma cover_settles x K L from C w : 0 < x -> (1 <= K)%Z -> selling C w ->
  cover x K L from -> within K L C -> 0 < from <= static_rate C w ->
  settled x K (utilisation C w) (static_rate C w).
Proof.
  intros Hx HK Hw. induction 1 as [L last Hlast | L b g low high Hcell Hline Hlow Hhigh _ IH]; intros HC Hv.
  - apply high_range with last; auto using utilisation_le_1.
  - destruct (Rle_dec high (static_rate C w)); [apply IH; [exact HC | lra]|].
    destruct HC as [HKC HCL], (recurrence_gives_costs L b g ltac:(lia) Hline) as [c Hc], Hline as [Hg _].
    apply line_settles with b g; try (assumption || lra).
    + apply line_covers_cell with low high; assumption || nra.
    + apply costs_prove_line with (IZR L) c; [exact Hw | | exact Hc].
      rewrite INR_IZR_INZ. apply IZR_le, HCL.
Qed.

Lemma block_settles x K L C w : block x K L -> within K L C -> selling C w ->
  settled x (Z.of_nat C) (utilisation C w) (static_rate C w).
Proof.
  intros (Hx & HK & start & Hstart & Hlow & Hcover) HC Hw. pose proof (static_rate_pos C w Hw) as Hv.
  apply Rle_trans with (static_rate C w * service K (static_rate C w)).
  - destruct (Rle_dec (static_rate C w) start).
    + apply low_range with start; auto using utilisation_le_static_rate.
    + apply cover_settles with L start; assumption || lra.
  - apply Rmult_le_compat_l; [lra|]. apply service_improves_with_scale; [destruct HC; lia | exact Hv].
Qed.

(* The two ranges meet at the rate 1, so one service level settles every capacity from K on. *)
Lemma tail x K : (1 <= K)%Z -> 0 < x <= service K 1 -> block x K None.
Proof.
  intros HK Hx. repeat split; [lra | exact HK |]. exists 1. repeat split; [lra | lra |].
  apply cover_high. lra.
Qed.
