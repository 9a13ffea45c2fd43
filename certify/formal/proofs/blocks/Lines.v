(* Lines for the benchmark "inventory". The recurrence of a line gives a cost for each state, and the
   costs of L units prove the line at every capacity up to L. See steps 5 and 6 of docs/blocks.md. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Sums DeformedLog Earnings.
Open Scope R_scope.

(* No inventory-based policy for C units earns more than g per unit from the demand b - u(v). *)
Definition inventory_line (alpha : R) (C : nat) (b g : R) : Prop :=
  forall w, (forall i, 0 <= w i) -> earnings alpha C b w <= g.

Section Line.
Variables alpha b g : R.

(* From the cost c with i of L units busy, the recurrence reaches a cost that serves every emptier
   state, and no cost on the way is negative. *)
Inductive recurrence (L : Z) : Z -> R -> Prop :=
| recurrence_stop i c :
    0 <= c -> surplus_at_most alpha (b - c) (g - IZR i / IZR L * c) -> recurrence L i c
| recurrence_step i c next :
    0 <= c -> surplus_at_most alpha (b - c) (g - IZR i / IZR L * next) ->
    recurrence L (i - 1) next -> recurrence L i c.

(* [c k] is the cost of a sale that leaves k of L units idle, and no state nets more than g.
   The inequalities go on past the empty state, where they are not needed. *)
Definition costs (L : R) (c : nat -> R) : Prop :=
  c O <= g /\ forall k, 0 <= c k /\ surplus_at_most alpha (b - c k) (g - (L - INR (S k)) / L * c (S k)).

Lemma recurrence_unfolds L i first : (1 <= L)%Z -> recurrence L i first ->
  exists c, c O = first /\
    forall k, 0 <= c k /\ surplus_at_most alpha (b - c k) (g - (IZR i - INR k) / IZR L * c (S k)).
Proof.
  intros HL%IZR_le. induction 1 as [i first Hfirst Hstop | i first next Hfirst Hstep _ (c & Hc0 & Hc)].
  - exists (fun _ => first). repeat split; [exact Hfirst |]. apply (surplus_at_most_weaken _ _ _ _ Hstop).
    pose proof (div_nonneg (INR k) (IZR L) (pos_INR k) ltac:(lra)). nra.
  - exists (fun k => match k with O => first | S j => c j end). split; [reflexivity |]. intros [|k].
    + rewrite Hc0, Rminus_0_r. now split.
    + replace (IZR i - INR (S k)) with (IZR (i - 1) - INR k) by (rewrite minus_IZR, S_INR; ring). apply Hc.
Qed.

Lemma recurrence_gives_costs L first : (1 <= L)%Z -> first <= g -> recurrence L (L - 1) first ->
  exists c, costs (IZR L) c.
Proof.
  intros HL Hfirst (c & Hc0 & Hc)%recurrence_unfolds; [| exact HL]. exists c. split; [lra |]. intros k.
  replace (IZR L - INR (S k)) with (IZR (L - 1) - INR k) by (rewrite minus_IZR, S_INR; ring). apply Hc.
Qed.

(* This is why costs must not be negative. *)
Lemma costs_serve_smaller_capacity C L c : 0 < C <= L -> costs L c -> costs C c.
Proof.
  intros HC [Hfull H]. split; [exact Hfull |]. intros k.
  destruct (H k) as [Hk Hstate], (H (S k)) as [Hnext _]. pose proof (INR_S_pos k).
  assert ((C - INR (S k)) / C <= (L - INR (S k)) / L) by (apply div_le_div; nra).
  split; [exact Hk |]. apply (surplus_at_most_weaken _ _ _ _ Hstate). nra.
Qed.

Lemma costs_prove_line C c : (1 <= C)%nat -> costs (INR C) c -> inventory_line alpha C b g.
Proof.
  intros HC [Hfull H] w Hw. apply earnings_at_most with c; trivial. intros i Hi.
  pose proof (proj2 (H (C - S i)%nat) _ (div_nonneg _ _ (Hw i) (lt_0_INR C HC))) as Hstate.
  rewrite <- minus_INR in Hstate by lia. replace (C - S (C - S i))%nat with i in Hstate by lia.
  unfold net. lra.
Qed.

Theorem recurrence_proves_line L first C : (1 <= Z.of_nat C <= L)%Z -> first <= g ->
  recurrence L (L - 1) first -> inventory_line alpha C b g.
Proof.
  intros HC Hfirst [c Hc]%recurrence_gives_costs; [| lia | exact Hfirst].
  apply costs_prove_line with c; [lia |]. apply costs_serve_smaller_capacity with (IZR L); [| exact Hc].
  rewrite INR_IZR_INZ. split; [apply IZR_lt | apply IZR_le]; lia.
Qed.
End Line.
