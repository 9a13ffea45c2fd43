(* A line (b, g) caps at g what a policy earns per unit from the demand p = b - ln v.
   The recurrence gives costs, and costs prove the line at every smaller capacity too. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Conditions Sums Convexity Policy.
Open Scope R_scope.

(* c k is the cost of a sale that leaves k units idle. The inequalities are those of the states,
   from the full one on; they go on past the empty one, where they are not needed. *)
Definition costs (L b g : R) (c : nat -> R) : Prop :=
  c O <= g /\ forall k, 0 <= c k /\ psi (b - c k) + (L - INR (S k)) / L * c (S k) <= g.

Lemma recurrence_unfolds L b g i first : (1 <= L)%Z -> recurrence L b g i first ->
  exists c, c O = first /\
    forall k, 0 <= c k /\ psi (b - c k) + (IZR i - INR k) / IZR L * c (S k) <= g.
Proof.
  intros HL%IZR_le. induction 1 as [i first Hfirst Hstop | i first next Hfirst Hi Hnext _ (c & Hc0 & Hc)].
  - exists (fun _ => first). repeat split; [exact Hfirst|].
    pose proof (div_nonneg (INR k) (IZR L) (pos_INR k) ltac:(lra)). nra.
  - exists (fun k => match k with O => first | S j => c j end). split; [reflexivity|]. intros [|k].
    + split; [exact Hfirst|]. apply IZR_lt in Hi. rewrite Hc0. simpl.
      apply (Rmult_le_compat_l (IZR i / IZR L)) in Hnext; [| apply div_nonneg; lra].
      replace (_ * (_ / IZR i)) with (g - psi (b - first)) in Hnext by (field; lra). lra.
    + specialize (Hc k). rewrite minus_IZR in Hc. rewrite S_INR. lra.
Qed.

Lemma recurrence_gives_costs L b g : (1 <= L)%Z -> line L b g -> exists c, costs (IZR L) b g c.
Proof.
  intros HL (_ & first & Hfirst & H). apply recurrence_unfolds in H as (c & Hc0 & Hc); [| exact HL].
  exists c. split; [lra|]. intros k. specialize (Hc k). rewrite minus_IZR in Hc. rewrite S_INR. lra.
Qed.

(* This is why costs must not be negative. *)
Lemma costs_serve_smaller_capacity C L b g c : 0 < C <= L -> costs L b g c -> costs C b g c.
Proof.
  intros HC [Hfull H]. split; [exact Hfull|]. intros k.
  destruct (H k) as [Hk Hstate], (H (S k)) as [Hnext _]. pose proof (INR_S_pos k).
  assert ((C - INR (S k)) / C <= (L - INR (S k)) / L) by (apply div_le_div; nra).
  split; nra.
Qed.

(* In one state, at any total rate w, earnings net of costs are at most C * g. *)
Lemma state_earnings C b g c k w : 0 < C -> 0 <= w -> costs C b g c ->
  w * (b + ln C - ln w - c k) + (C - INR (S k)) * c (S k) <= C * g.
Proof.
  intros HC Hw [_ H]. destruct (H k) as [_ Hstate].
  apply (Rmult_le_compat_l C) in Hstate; [| lra]. rewrite Rmult_plus_distr_l in Hstate.
  replace (C * (_ * c (S k))) with ((C - INR (S k)) * c (S k)) in Hstate by (field; lra).
  pose proof (psi_bounds w (ln C + (b - c k)) Hw) as Hpsi. unfold psi in *.
  replace (ln C + (b - c k) - 1) with (ln C + (b - c k - 1)) in Hpsi by ring.
  rewrite exp_plus, exp_ln in Hpsi by exact HC. lra.
Qed.

(* Added up over the n emptiest states, all costs but the last cancel. *)
Lemma costs_telescope C b g c w : 0 < INR C -> (forall i, 0 <= w i) -> costs (INR C) b g c ->
  forall n k, (n + k = C)%nat ->
    sum_below (fun i => weight w i * w i * (b + ln (INR C) - ln (w i))) n
    <= INR C * g * sum_below (weight w) n + INR n * weight w n * c k.
Proof.
  intros HC Hw Hc. induction n as [|n IH]; intros k Hk; [simpl; lra|].
  specialize (IH (S k) ltac:(lia)). pose proof (state_earnings _ b g c k (w n) HC (Hw n) Hc) as Hstate.
  rewrite <- minus_INR in Hstate by lia. replace (C - S k)%nat with n in Hstate by lia.
  apply (Rmult_le_compat_l (weight w n)) in Hstate; [| apply weight_nonneg, Hw].
  rewrite <- flow_balance. cbn [sum_below]. lra.
Qed.

Lemma costs_prove_line C L b g c w : selling C w -> INR C <= L -> costs L b g c ->
  utilisation C w * (b - ln (static_rate C w)) <= g.
Proof.
  intros H HL Hc. destruct (selling_denominators C w H) as [HC Htotal].
  apply (costs_serve_smaller_capacity (INR C)) in Hc; [| lra].
  pose proof (costs_telescope C b g c w HC (proj1 H) Hc C O ltac:(lia)) as Hsum.
  rewrite exponential_revenue in Hsum by exact H.
  assert (Hfull : INR C * weight w C * c O <= INR C * weight w C * g).
  { apply Rmult_le_compat_l; [pose proof (weight_nonneg w C (proj1 H)); nra | apply Hc]. }
  replace (ln (static_rate C w)) with (ln (geometric_mean C w) - ln (INR C)).
  - apply Rmult_le_reg_r with (INR C * sum_below (weight w) (S C)); [nra|].
    unfold utilisation. field_simplify; cbn [sum_below] in *; lra.
  - unfold static_rate, Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. apply exp_pos.
Qed.
