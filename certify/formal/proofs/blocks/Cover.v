(* The conditions of a block give a guarantee against every policy that obeys its lines.
   A policy enters through two numbers per unit of capacity: its utilisation theta, and its mean
   rate v. The low range, the cells and the high range leave out no v. See docs/blocks.md. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement AlphaStatement Sums Convexity Erlang Service DeformedLog Offers Conditions.
Open Scope R_scope.

(* K units at the fixed rate v sell at least the share x of what the policy sells. *)
Definition sells_enough (x : R) (K : Z) (theta v : R) : Prop := x * theta <= v * service K v.

Lemma low_range x K start theta v : (1 <= K)%Z -> 0 < x <= service K start ->
  0 < v <= start -> theta <= v -> sells_enough x K theta v.
Proof. intros HK Hx Hv Htheta. pose proof (service_decreases K v start HK Hv). unfold sells_enough. nra. Qed.

Lemma high_range x K last theta v : (1 <= K)%Z -> 0 < x <= last * service K last ->
  0 < last <= v -> theta <= 1 -> sells_enough x K theta v.
Proof. intros HK Hx Hv Htheta. pose proof (load_increases K last v HK Hv). unfold sells_enough. nra. Qed.

Section Cover.
Variables (alpha : R) (line : R -> R -> Prop) (x : R).
Hypothesis Halpha : 0 < alpha.
Notation u := (deformed_log alpha).

(* Divided by the service level, [reaches] compares a convex function with a concave one. *)
Lemma reaches_iff K b g v : (1 <= K)%Z -> 0 < v ->
  reaches alpha x K b g v <-> x * g * / service K v <= v * b - v * u v.
Proof.
  intros HK Hv. destruct (service_bounds K v HK Hv) as [Hservice _]. unfold reaches.
  replace (x * g) with (x * g * / service K v * service K v) at 1 by (field; lra). split; nra.
Qed.

(* So it is enough to test the two ends of a cell. *)
Lemma line_covers_cell K b g low high v : (1 <= K)%Z -> 0 <= x * g -> 0 < low < high ->
  reaches alpha x K b g low -> reaches alpha x K b g high -> low <= v <= high -> reaches alpha x K b g v.
Proof.
  intros HK Hxg Hcell Hlow Hhigh Hv. rewrite reaches_iff in * by (assumption || lra).
  set (t := (high - v) / (high - low)).
  assert (E : v = t * low + (1 - t) * high) by (unfold t; field; lra).
  assert (Ht : 0 <= t <= 1) by nra. clearbody t.
  pose proof (inverse_service_convex K HK low high t ltac:(lra) ltac:(lra) Ht) as Hservice.
  pose proof (deformed_entropy_convex alpha Halpha low high t ltac:(lra) ltac:(lra) Ht) as Hentropy.
  apply (Rmult_le_compat_l (x * g)) in Hservice; [| exact Hxg].
  apply (Rmult_le_compat_l t) in Hlow; [| lra]. apply (Rmult_le_compat_l (1 - t)) in Hhigh; [| lra].
  subst v. lra.
Qed.

Lemma line_sells_enough K b g theta v : (1 <= K)%Z -> 0 < x -> 0 < g -> 0 < v ->
  reaches alpha x K b g v -> theta * (b - u v) <= g -> sells_enough x K theta v.
Proof.
  unfold reaches, sells_enough. intros HK Hx Hg Hv Hreaches Hline. pose proof (service_bounds K v HK Hv).
  assert (0 < v * service K v) by nra. assert (0 < x * g) by nra.
  apply Rmult_le_reg_r with (b - u v); nra.
Qed.

Section Policy.
Variables theta v : R.
Hypothesis Htheta : theta <= 1.
Hypothesis obeys_lines : forall b g, line b g -> theta * (b - u v) <= g.

Lemma cover_sells_enough K from : 0 < x -> (1 <= K)%Z ->
  cover alpha line x K from -> 0 < from <= v -> sells_enough x K theta v.
Proof.
  intros Hx HK. induction 1 as [last Hlast | b g low high Hcell Hg Hline Hlow Hhigh _ IH]; intros Hv.
  - apply high_range with last; auto.
  - destruct (Rle_dec high v); [apply IH; lra |]. apply line_sells_enough with b g; auto; [lra |].
    apply line_covers_cell with low high; assumption || nra.
Qed.

Lemma covered_sells_enough C : covered alpha line x C -> 0 < v -> theta <= v ->
  sells_enough x (Z.of_nat C) theta v.
Proof.
  intros (Hx & K & start & HK & Hstart & Hlow & Hcover) Hv Hle. apply Rle_trans with (v * service K v).
  - destruct (Rle_dec v start).
    + apply low_range with start; tauto.
    + apply cover_sells_enough with start; tauto || lra.
  - apply Rmult_le_compat_l; [lra |]. now apply service_improves_with_scale.
Qed.
End Policy.

Lemma covered_capacity C : covered alpha line x C -> (1 <= C)%nat.
Proof. intros (_ & K & _ & HK & _). lia. Qed.

(** * Policies as offers, in the sense of Offers.v *)

(* At the policy's mean rate W or above, C units sell the share x of what the policy sells. *)
Theorem covered_sells C n time w W : covered alpha line x C ->
  (forall i, 0 <= time i) -> sum_below time n <= 1 -> (forall i, 0 <= w i) -> sold n time w <= INR C ->
  (forall b g, line b g -> earned alpha n time (fun i => w i / INR C) b <= g) ->
  0 < W -> mean_rate_at_most alpha n time w W -> x * sold n time w <= carried C W.
Proof.
  intros Hcovered Htime Hwhole Hw Hfull Hlines HW Hmean.
  pose proof (covered_capacity C Hcovered) as Hunits. pose proof (lt_0_INR C Hunits) as HC.
  pose proof (Rdiv_lt_0_compat _ _ HW HC) as Hv.
  assert (enough : sells_enough x (Z.of_nat C) (sold n time w / INR C) (W / INR C)).
  { apply covered_sells_enough; trivial.
    - replace 1 with (1 / 1) by field. apply div_le_div; lra.
    - intros b g Hline%Hlines. rewrite <- sold_per_unit. eapply Rle_trans; [| exact Hline].
      now apply earned_at_mean_rate, mean_rate_per_unit.
    - pose proof (sold_le_mean_rate alpha n time w W Halpha Htime Hw HW Hmean).
      apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat | nra]. }
  replace W with (INR C * (W / INR C)) by (field; lra). rewrite service_carried by assumption.
  replace (x * _) with (INR C * (x * (sold n time w / INR C))) by (field; lra).
  apply Rmult_le_compat_l; [lra | exact enough].
Qed.

(* Fixing the policy's mean price earns the share x of its revenue. *)
Theorem covered_earns C demand n time p : covered alpha line x C -> strongly_regular alpha demand ->
  (forall i, 0 <= time i) -> sum_below time n <= 1 -> (forall i, 0 <= p i) ->
  let w i := demand (p i) in
  sold n time w <= INR C -> (forall b g, line b g -> earned alpha n time (fun i => w i / INR C) b <= g) ->
  exists q, 0 <= q /\ x * sum_below (fun i => time i * w i * p i) n <= revenue C demand (fun _ => q).
Proof.
  intros Hcovered regular Htime Hwhole Hp w Hfull Hlines.
  assert (Hw : forall i, 0 <= w i) by (intros; apply regular, Hp).
  destruct (jensen alpha demand time p regular Htime Hp n) as (m & Hm & Hsold & Hrevenue & Hmean).
  exists m. split; [exact Hm |]. unfold w at 1. rewrite Hrevenue, static_revenue by now apply regular.
  fold w in Hsold, Hmean |- *. enough (x * sold n time w <= carried C (demand m)) by nra.
  destruct (Rlt_le_dec 0 (sold n time w)).
  - apply covered_sells; auto.
  - pose proof (carried_nonneg C (demand m) (proj1 regular m Hm)). destruct Hcovered. nra.
Qed.
End Cover.
