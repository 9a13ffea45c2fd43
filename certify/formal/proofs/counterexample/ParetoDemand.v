(* The demand that refutes a share: that of generalised Pareto valuations. At the price q, buyers come
   at the rate v per unit with u(v) = b - q. No more than [cap] per unit ever come, since for
   alpha < 1 the formula alone can be infinite at low prices. *)
From Coq Require Import Reals Lra.
From Certify Require Import AlphaStatement DeformedLog.
Open Scope R_scope.

Section Demand.
Variables alpha units b cap : R.
Hypotheses (Hunits : 0 < units) (Hcap : 0 < cap).
Notation u := (deformed_log alpha).

Definition pareto_level (q : R) : R := Rmin (b - q) (u cap).
Definition pareto_demand (q : R) : R := units * deformed_exp alpha (pareto_level q).

(* Either nobody buys at the price q, or the level is u of the rate per unit. *)
Lemma pareto_cases q :
  base alpha (pareto_level q) <= 0 /\ pareto_demand q = 0 \/
  exists v, 0 < v /\ u v = pareto_level q /\ pareto_demand q = units * v.
Proof.
  unfold pareto_demand. destruct (Rlt_le_dec 0 (base alpha (pareto_level q))) as [H | H].
  - right. destruct (deformed_exp_inverts alpha _ H). eauto.
  - left. rewrite deformed_exp_vanishes by exact H. lra.
Qed.

(* If anybody buys at some level, somebody buys at every higher one. *)
Lemma pareto_sells v q : u v <= pareto_level q ->
  exists w, 0 < w /\ u w = pareto_level q /\ pareto_demand q = units * w.
Proof.
  intros H. destruct (pareto_cases q) as [[nobody _] | somebody]; [exfalso | exact somebody].
  pose proof (base_of_log_pos alpha v). pose proof (base_of_log_pos alpha cap).
  pose proof (Rmin_r (b - q) (u cap) : pareto_level q <= _). unfold base in *. destruct (Rle_dec alpha 1); nra.
Qed.

Lemma pareto_nonneg q : 0 <= pareto_demand q.
Proof. destruct (pareto_cases q) as [[_ ->] | (v & Hv & _ & ->)]; nra. Qed.

Lemma pareto_falls q r : q <= r -> pareto_demand r <= pareto_demand q.
Proof.
  intros H. destruct (pareto_cases r) as [[_ ->] | (v & Hv & Ev & ->)]; [apply pareto_nonneg |].
  assert (higher : u v <= pareto_level q) by (rewrite Ev; apply Rle_min_compat_r; lra).
  destruct (pareto_sells v q higher) as (w & Hw & Ew & ->).
  apply Rmult_le_compat_l; [lra |]. apply (deformed_log_le alpha); lra.
Qed.

Lemma pareto_at_price v : 0 < v <= cap -> pareto_demand (b - u v) = units * v.
Proof.
  intros Hv. unfold pareto_demand, pareto_level. replace (b - _) with (u v) by ring.
  rewrite Rmin_left by (apply deformed_log_le; lra). now rewrite deformed_exp_of_log.
Qed.

Theorem pareto_is_strongly_regular : strongly_regular alpha pareto_demand.
Proof.
  split; [intros; apply pareto_nonneg |]. intros p q t _ _ Hp Hq Ht. cbv zeta.
  destruct (pareto_cases p) as [? | (v & Hv & Ev & ->)]; [lra |].
  destruct (pareto_cases q) as [? | (w & Hw & Ew & ->)]; [lra |]. set (m := t * p + _).
  assert (concave : t * u v + (1 - t) * u w <= pareto_level m).
  { rewrite Ev, Ew. unfold pareto_level, m.
    pose proof (Rmin_l (b - p) (u cap)). pose proof (Rmin_r (b - p) (u cap)).
    pose proof (Rmin_l (b - q) (u cap)). pose proof (Rmin_r (b - q) (u cap)). apply Rmin_glb; nra. }
  assert (exists z, 0 < z /\ u z = pareto_level m /\ pareto_demand m = units * z) as (z & Hz & Ez & ->).
  { destruct (Rle_dec (u v) (u w)); [apply (pareto_sells v) | apply (pareto_sells w)]; nra. }
  split; [nra |]. rewrite !deformed_log_mult, Ez by assumption.
  apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (base_of_log_pos alpha units))) in concave. lra.
Qed.
End Demand.
