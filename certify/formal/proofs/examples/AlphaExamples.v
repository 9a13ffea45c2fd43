(* AlphaStatement.v bites: its hypotheses can be met for every alpha, they exclude more as alpha
   grows, a refutation contradicts a guarantee, and alpha = 1 is Statement.v.
   No result depends on this file. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement AlphaStatement DeformedLog Prices ParetoDemand.
Open Scope R_scope.

(* For every alpha, some falling demand is strongly regular and sells at a positive price. *)
Theorem strongly_regular_demand_exists alpha : exists demand,
  strongly_regular alpha demand /\ (forall q r, q <= r -> demand r <= demand q) /\ demand 1 = 1.
Proof.
  exists (pareto_demand alpha 1 1 1). split; [| split].
  - apply pareto_is_strongly_regular; lra.
  - apply pareto_falls; lra.
  - pose proof (pareto_at_price alpha 1 1 1 Rlt_0_1 1 ltac:(lra)) as H.
    now rewrite deformed_log_at_1, Rminus_0_r, Rmult_1_l in H.
Qed.

Lemma deformed_log_2 w : 0 < w -> deformed_log 2 w = w - 1.
Proof.
  intros Hw. unfold deformed_log. destruct Req_EM_T; [lra |].
  replace (2 - 1) with 1 by ring. rewrite Rpower_1 by exact Hw. field.
Qed.

(* Valuations uniform between low and high have alpha = 2. Nobody pays more than high. *)
Theorem uniform_is_strongly_regular arrivals low high :
  strongly_regular 2 (fun p => Rmax 0 (Rmin arrivals (arrivals / (high - low) * (high - p)))).
Proof.
  split; [intros; apply Rmax_l |]. intros p q t _ _ Hp Hq Ht between.
  set (demand r := Rmax 0 (Rmin arrivals (arrivals / (high - low) * (high - r)))).
  fold (demand p) (demand q) in *.
  assert (paid : forall r, 0 < demand r -> demand r <= arrivals /\ demand r <= arrivals / (high - low) * (high - r)).
  { intros r. unfold demand, Rmax, Rmin. repeat destruct Rle_dec; lra. }
  assert (concave : t * demand p + (1 - t) * demand q <= between).
  { destruct (paid p Hp), (paid q Hq). eapply Rle_trans; [| apply Rmax_r]. apply Rmin_glb; nra. }
  pose proof (Convexity.mixture_pos _ _ t Hp Hq Ht). rewrite !deformed_log_2; lra.
Qed.

(* Exponential valuations are MHR, but are excluded at alpha = 2. *)
Theorem exponential_is_not_strongly_regular : ~ strongly_regular 2 (fun p => exp (- p)).
Proof.
  intros [_ concave]. destruct (concave 0 2 (/ 2)) as [_ H]; try (lra || apply exp_pos).
  rewrite !deformed_log_2 in H by apply exp_pos. replace (- (_ + _)) with (-1) in H by lra.
  replace (- (2)) with (-1 + -1) in H by lra. rewrite Ropp_0, exp_0, exp_plus in H.
  pose proof (exp_increasing (-1) 0 ltac:(lra)) as small. rewrite exp_0 in small. nra.
Qed.

Theorem strongly_regular_1_is_mhr demand : strongly_regular 1 demand <-> mhr demand.
Proof.
  split; [| apply mhr_is_strongly_regular]. intros [nonnegative concave]. split; [exact nonnegative |].
  intros p q t Hp Hq Hdp Hdq Ht. destruct (concave p q t Hp Hq Hdp Hdq Ht) as [positive H].
  apply (deformed_log_le 1); [apply exp_pos | exact positive |]. now rewrite !deformed_log_1, ln_exp in *.
Qed.

Theorem alpha_guarantee_1_is_guarantee x C : alpha_guarantee 1 x C <-> guarantee x C.
Proof. split; intros H demand p regular%strongly_regular_1_is_mhr; now apply H. Qed.

Theorem alpha_refuted_contradicts_guarantee alpha x C : alpha_refuted alpha x C -> ~ alpha_guarantee alpha x C.
Proof.
  intros (demand & p & regular & _ & Hp & beaten) holds. destruct (holds demand p regular Hp) as (q & Hq & earns).
  exact (Rlt_not_le _ _ (beaten q Hq) earns).
Qed.
