# Alert rules for Prometheus. List this file under rule_files, and name the scrape job tetra-ss.
groups:
  - name: tetra-ss
    rules:
      - alert: TetraSsDown
        expr: up{job="tetra-ss"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The metrics port of {{ $labels.instance }} does not answer"
          action: "Check the switch, and ss:health metrics-port"
      - alert: TetraSsCoreDown
        expr: tetra_ss_core_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Core does not run, so calls have no supplementary services"
          action: "Run ss:health core"
      - alert: TetraSsDatabaseDown
        expr: tetra_ss_database_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The database takes no changes, so new listening is refused"
          action: "Run ss:health database"
      - alert: TetraSsHealthCritical
        expr: tetra_ss_health_state{state=~"critical|health_check_error"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The check {{ $labels.check }} is critical"
          action: "Run ss:health {{ $labels.check }}"
      - alert: TetraSsHealthWarning
        expr: tetra_ss_health_state{state=~"warn|temporarily_unavailable"} == 1
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: "The check {{ $labels.check }} needs attention"
          action: "Run ss:health {{ $labels.check }}"
      - alert: TetraSsHealthUnknown
        expr: tetra_ss_health_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The health checks do not answer"
          action: "Run ss:health, or start tetra.ss.health"
      - alert: TetraSsServiceDown
        expr: tetra_ss_service_state{state=~"hung|away"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The service {{ $labels.service }} is {{ $labels.state }}"
          action: "Run ss:health {{ $labels.service }}"
      - alert: TetraSsLinkDown
        expr: tetra_ss_link_state{state="down"} == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Network {{ $labels.network }} cannot be reached"
          action: "Run ss:peers"
      - alert: TetraSsSlowCallDecisions
        expr: histogram_quantile(0.99, rate(tetra_ss_call_event_duration_seconds_bucket[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "One call event in a hundred waits for over 100 ms"
          action: "Run ss:health and ss:status"
      - alert: TetraSsCertificateExpiresSoon
        expr: tetra_ss_certificate_expiry_timestamp_seconds - time() < 30 * 86400
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The certificate {{ $labels.subject }} ({{ $labels.use }}) has less than 30 days left"
          action: "Renew it"
      - alert: TetraSsCertificateExpiresNow
        expr: tetra_ss_certificate_expiry_timestamp_seconds - time() < 7 * 86400
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The certificate {{ $labels.subject }} ({{ $labels.use }}) has less than 7 days left"
          action: "Renew it"
      - alert: TetraSsLicenceExpiresSoon
        expr: tetra_ss_licence_expiry_timestamp_seconds - time() < 30 * 86400
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The licence for {{ $labels.service }} has less than 30 days left"
          action: "Add the next one with ss:licence add"
      - alert: TetraSsLicenceExpiresNow
        expr: tetra_ss_licence_expiry_timestamp_seconds - time() < 7 * 86400
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The licence for {{ $labels.service }} has less than 7 days left"
          action: "Add the next one with ss:licence add"
