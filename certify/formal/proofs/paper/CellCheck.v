(* Checks W(d) >= needed, which is what both rules of Cells.v ask of the ends of a cell. W(d) is the
   rate of sales of a fixed price that brings buyers at the rate v, where u(v) is the level b + a / d. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import AlphaStatement Erlang Service DeformedLog Cells Enclosure ServiceCheck DeformedLogCheck.
Open Scope R_scope.

(* The rate of sales is the rate of buyers times the service level. *)
Lemma carried_by_service C v : (1 <= C)%Z -> 0 < v -> carried (Z.to_nat C) v = v * service C (v / IZR C).
Proof.
  intros HC Hv. pose proof (IZR_le _ _ HC). rewrite <- (Z2Nat.id C) at 2 by lia.
  rewrite service_blocking, INR_IZR_INZ, Z2Nat.id by (lia || (apply Rdiv_lt_0_compat; lra)).
  unfold carried. do 3 f_equal. field. lra.
Qed.

Section Rate.
Context {precision : Precision}.

(* The rate v with u(v) = level, if there is one. *)
Definition rate_at (alpha : Q) (level : enclosure) : option enclosure :=
  if Qeq_bool alpha 1 then Some (exponential level) else
  let k := of_Q (alpha - 1) in
  let base := (of_Z 1 + k * level)%I in
  if below (of_Z 0) base then Some (power base (of_Z 1 / k)) else None.

Lemma rate_at_sound alpha leveli level vi : encloses leveli level -> rate_at alpha leveli = Some vi ->
  exists v, encloses vi v /\ 0 < v /\ deformed_log (Q2R alpha) v = level.
Proof.
  intros Hlevel H. exists (deformed_exp (Q2R alpha) level).
  enough (0 < base (Q2R alpha) level /\ encloses vi (deformed_exp (Q2R alpha) level))
    by (split; [| apply deformed_exp_inverts]; tauto).
  pose proof (equals_one_spec alpha) as mhr. pose proof (exponent_encloses alpha).
  unfold rate_at, power in H. unfold deformed_exp, base, Rpower. destruct Qeq_bool, Req_EM_T; try contradiction.
  - injection H as <-. split; [rewrite mhr; lra | enclose].
  - destruct below eqn:positive; [injection H as <- | discriminate].
    assert (0 < 1 + (Q2R alpha - 1) * level) by by_comparison positive.
    destruct Rlt_dec; [split; [assumption |] | contradiction].
    replace (/ (Q2R alpha - 1)) with (1 / (Q2R alpha - 1)) by lra. enclose.
Qed.

Definition level_carries (alpha : Q) (C : Z) (level needed : Q) : bool :=
  match rate_at alpha (of_Q level) with Some v => serves C v v needed | None => false end.
End Rate.

(* At the level 0 the rate is 1, so W is rational and may equal what is needed. *)
Definition check_carries (precisions : list positive) (alpha : Q) (C : Z) (a b d needed : Q) : bool :=
  let level := (b + a / d)%Q in
  if Qeq_bool level 0 then service_reaches precisions C (1 / inject_Z C) 1 needed
  else at_some precisions (fun _ => level_carries alpha C level needed).

Theorem check_carries_sound precisions alpha C a b d needed : (1 <= C)%Z ->
  check_carries precisions alpha C a b d needed = true ->
  carries (Q2R alpha) (Q2R a) (Q2R b) (Z.to_nat C) (Q2R d) (Q2R needed).
Proof.
  unfold check_carries, carries. intros HC. rewrite <- Q2R_quotient, <- Q2R_plus. set (level := (b + a / d)%Q).
  assert (per_unit : forall v, 0 < v -> 0 < v / IZR C) by (apply IZR_le in HC; intros; apply Rdiv_lt_0_compat; lra).
  destruct (Qeq_bool level 0) eqn:zero.
  - intros H. exists 1. rewrite (Qeq_eqR _ _ (Qeq_bool_eq _ _ zero)), RMicromega.Q2R_0, deformed_log_at_1.
    rewrite carried_by_service by (exact HC || lra). repeat split; try lra.
    apply service_reaches_sound in H; rewrite ?Q2R_quotient, ?Q2R_inject_Z, ?RMicromega.Q2R_1 in *; auto using Rlt_0_1.
  - intros [p H]%at_some_sound. unfold level_carries in H. destruct rate_at as [vi |] eqn:rate; [| discriminate].
    destruct (rate_at_sound _ _ _ _ (of_Q_encloses level) rate) as (v & Hvi & Hv & <-).
    exists v. rewrite carried_by_service by assumption. repeat split; try lra.
    apply (serves_sound C vi (v / IZR C) vi); auto.
    apply IZR_le in HC. now replace (IZR C * (v / IZR C)) with v by (field; lra).
Qed.
