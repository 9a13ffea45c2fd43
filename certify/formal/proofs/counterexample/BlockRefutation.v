(* One refutation for a block of capacities from K to L. A recurrence at K gives a policy that earns
   g per unit at every larger capacity too, and a ceiling at L holds at every smaller one.
   See "Refuting a block" in docs/blocks.md. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import AlphaStatement Sums Earnings Refutation.
Open Scope R_scope.

Lemma finite_maximum (f : nat -> R) n : exists cap, forall k, (k <= n)%nat -> f k <= cap.
Proof.
  induction n as [| n [cap IH]]; [exists (f O); intros k ->%Nat.le_0_r; lra |].
  exists (Rmax cap (f (S n))). intros k [Hk%IH | ->]%Nat.le_succ_r; [| apply Rmax_r].
  exact (Rle_trans _ _ _ Hk (Rmax_l _ _)).
Qed.

Section Block.
Variables (alpha b g : R) (K : Z).
Notation u := (deformed_log alpha).

(* From the cost c with i of K units busy, each state has a rate v at which it nets at least g. The
   last does so with no refund, so every emptier state can copy it. No price is below its cost. *)
Inductive nets_enough : Z -> R -> Prop :=
| nets_stop i c v :
    0 <= c -> 0 < v -> g <= v * (b - c - u v) -> nets_enough i c
| nets_step i c v next :
    0 <= c -> 0 < v -> 0 <= b - c - u v -> g <= v * (b - c - u v) + IZR i / IZR K * next ->
    nets_enough (i - 1) next -> nets_enough i c.

Hypothesis Hg : 0 < g.

(* [c k] and [v k] are the cost and the rate k states further on. More units only raise the share
   [busy] of them that is in use, and with it the refunds. *)
Lemma nets_enough_unfolds i first : nets_enough i first -> exists c v, c O = first /\
  forall k, 0 <= c k /\ 0 < v k /\ u (v k) <= b /\
    forall busy, 0 <= busy -> (IZR i - INR k) / IZR K <= busy -> g <= v k * (b - c k - u (v k)) + busy * c (S k).
Proof.
  induction 1 as [i first rate Hfirst Hrate Hstop | i first rate next Hfirst Hrate Hprice Hstep _ (c & v & <- & IH)].
  - exists (fun _ => first), (fun _ => rate). repeat split; intros; nra.
  - exists (fun k => match k with O => first | S j => c j end), (fun k => match k with O => rate | S j => v j end).
    split; [reflexivity |]. intros [| k].
    + destruct (IH O) as [Hnext _]. rewrite Rminus_0_r. repeat split; intros; nra.
    + replace (IZR i - INR (S k)) with (IZR (i - 1) - INR k) by (rewrite minus_IZR, S_INR; ring). apply IH.
Qed.

Theorem block_is_beaten x L h C : (1 <= K <= Z.of_nat C)%Z -> (Z.of_nat C <= L)%Z -> h <= x * g ->
  static_ceiling alpha L b h -> nets_enough (K - 1) g -> beaten alpha x C.
Proof.
  intros HK HL Hh ceiling (c & v & Hfull & H)%nets_enough_unfolds. assert (HC : (1 <= C)%nat) by lia.
  assert (Hunits : 1 <= IZR K <= INR C) by (rewrite INR_IZR_INZ; split; apply IZR_le; lia).
  destruct (finite_maximum v C) as [cap Hcap]. split; [exact HC |]. exists b, (fun i => v (C - S i)%nat), cap. split.
  { intros i. specialize (H (C - S i)%nat). specialize (Hcap (C - S i)%nat ltac:(lia)). tauto. }
  apply static_ceiling_weaken with L h; [lia | | exact ceiling]. apply (Rle_trans _ _ _ Hh).
  apply Rmult_le_compat_l; [destruct ceiling; nra |]. apply earnings_at_least with c; [| exact HC | lra |].
  - intros i. destruct (H (C - S i)%nat) as (_ & Hv & _). nra.
  - intros i Hi. unfold net. replace (INR C * v (C - S i)%nat / INR C) with (v (C - S i)%nat) by (field; lra).
    apply H; [apply div_nonneg; [apply pos_INR | lra] |].
    rewrite minus_IZR, minus_INR, S_INR by lia. apply lt_INR in Hi. apply div_le_div; nra.
Qed.
End Block.
