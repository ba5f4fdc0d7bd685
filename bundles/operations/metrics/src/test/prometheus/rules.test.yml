# For "promtool test rules". Each alert is silent for the first ten minutes, in which all is well, and then fires.
rule_files:
  - ../../../../../../features/distribution/src/main/home/prometheus/tetra-ss.rules.yml
tests:
  - interval: 1m
    input_series:
      - {series: 'up{instance="a",job="tetra-ss"}', values: 1x10 0x20}
    alert_rule_test:
      - {alertname: TetraSsDown, eval_time: 10m}
      - alertname: TetraSsDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {job: tetra-ss, instance: a, severity: critical}
            exp_annotations:
              summary: "The metrics port of a does not answer"
              action: "Check the switch, and ss:health metrics-port"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_core_up{instance="a"}', values: 1x10 0x20}
    alert_rule_test:
      - {alertname: TetraSsCoreDown, eval_time: 10m}
      - alertname: TetraSsCoreDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: "Core does not run, so calls have no supplementary services"
              action: "Run ss:health core"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_database_up{instance="a"}', values: 1x10 0x20}
    alert_rule_test:
      - {alertname: TetraSsDatabaseDown, eval_time: 10m}
      - alertname: TetraSsDatabaseDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations:
              summary: "The database takes no changes, so new listening is refused"
              action: "Run ss:health database"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_health_state{instance="a",check="core",state="critical"}', values: 0x10 1x20}
    alert_rule_test:
      - {alertname: TetraSsHealthCritical, eval_time: 10m}
      - alertname: TetraSsHealthCritical
        eval_time: 20m
        exp_alerts:
          - exp_labels: {check: core, state: critical, instance: a, severity: critical}
            exp_annotations:
              summary: "The check core is critical"
              action: "Run ss:health core"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_health_state{instance="a",check="sip",state="warn"}', values: 0x10 1x20}
    alert_rule_test:
      - {alertname: TetraSsHealthWarning, eval_time: 10m}
      - alertname: TetraSsHealthWarning
        eval_time: 20m
        exp_alerts:
          - exp_labels: {check: sip, state: warn, instance: a, severity: warning}
            exp_annotations:
              summary: "The check sip needs attention"
              action: "Run ss:health sip"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_health_up{instance="a"}', values: 1x10 0x20}
    alert_rule_test:
      - {alertname: TetraSsHealthUnknown, eval_time: 10m}
      - alertname: TetraSsHealthUnknown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: "The health checks do not answer"
              action: "Run ss:health, or start tetra.ss.health"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_service_state{instance="a",service="tpi",state="hung"}', values: 0x10 1x20}
    alert_rule_test:
      - {alertname: TetraSsServiceDown, eval_time: 10m}
      - alertname: TetraSsServiceDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {service: tpi, state: hung, instance: a, severity: critical}
            exp_annotations:
              summary: "The service tpi is hung"
              action: "Run ss:health tpi"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_link_state{instance="a",network="901-2",state="down"}', values: 0x10 1x20}
    alert_rule_test:
      - {alertname: TetraSsLinkDown, eval_time: 10m}
      - alertname: TetraSsLinkDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {network: 901-2, state: down, instance: a, severity: warning}
            exp_annotations:
              summary: "Network 901-2 cannot be reached"
              action: "Run ss:peers"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_call_event_duration_seconds_bucket{instance="a",le="0.1"}', values: 0+100x10 1090+90x20}
      - {series: 'tetra_ss_call_event_duration_seconds_bucket{instance="a",le="1.0"}', values: 0+100x31}
      - {series: 'tetra_ss_call_event_duration_seconds_bucket{instance="a",le="+Inf"}', values: 0+100x31}
    alert_rule_test:
      - {alertname: TetraSsSlowCallDecisions, eval_time: 10m}
      - alertname: TetraSsSlowCallDecisions
        eval_time: 20m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: "One call event in a hundred waits for over 100 ms"
              action: "Run ss:health and ss:status"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_certificate_expiry_timestamp_seconds{instance="a",use="sip",subject="CN=one"}', values: 2592630x10 2592630x20}
    alert_rule_test:
      - {alertname: TetraSsCertificateExpiresSoon, eval_time: 10m}
      - alertname: TetraSsCertificateExpiresSoon
        eval_time: 20m
        exp_alerts:
          - exp_labels: {use: sip, subject: CN=one, instance: a, severity: warning}
            exp_annotations:
              summary: "The certificate CN=one (sip) has less than 30 days left"
              action: "Renew it"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_certificate_expiry_timestamp_seconds{instance="a",use="sip",subject="CN=one"}', values: 605430x10 605430x20}
    alert_rule_test:
      - {alertname: TetraSsCertificateExpiresNow, eval_time: 10m}
      - alertname: TetraSsCertificateExpiresNow
        eval_time: 20m
        exp_alerts:
          - exp_labels: {use: sip, subject: CN=one, instance: a, severity: critical}
            exp_annotations:
              summary: "The certificate CN=one (sip) has less than 7 days left"
              action: "Renew it"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_licence_expiry_timestamp_seconds{instance="a",service="tpi"}', values: 2592630x10 2592630x20}
    alert_rule_test:
      - {alertname: TetraSsLicenceExpiresSoon, eval_time: 10m}
      - alertname: TetraSsLicenceExpiresSoon
        eval_time: 20m
        exp_alerts:
          - exp_labels: {service: tpi, instance: a, severity: warning}
            exp_annotations:
              summary: "The licence for tpi has less than 30 days left"
              action: "Add the next one with ss:licence add"
  - interval: 1m
    input_series:
      - {series: 'tetra_ss_licence_expiry_timestamp_seconds{instance="a",service="tpi"}', values: 605430x10 605430x20}
    alert_rule_test:
      - {alertname: TetraSsLicenceExpiresNow, eval_time: 10m}
      - alertname: TetraSsLicenceExpiresNow
        eval_time: 20m
        exp_alerts:
          - exp_labels: {service: tpi, instance: a, severity: critical}
            exp_annotations:
              summary: "The licence for tpi has less than 7 days left"
              action: "Add the next one with ss:licence add"
