# SPDX-License-Identifier: GPL-2.0-or-later
display:
  image: debian:13
  timeout: 1h
  variables:
    GIT_SUBMODULE_STRATEGY: normal
    TFBVC_CACHE: $CI_PROJECT_DIR/tfbvc-cache
  cache:
    key: tfbvc
    paths: [tfbvc-cache.tar]
    when: always
  before_script:
    - apt-get update
    - apt-get install -y --no-install-recommends ca-certificates make python3-venv
  script:
    - if [ -e tfbvc-cache.tar ]; then tar --no-same-owner -xf tfbvc-cache.tar; fi
    - make -C tfbvc GOALS="qemu tools module-lts"
    - python3 -m venv venv
    - venv/bin/pip install ./tfbvc
    - venv/bin/pytest --junitxml=report.xml display-tests
  after_script:
    - tar --sparse --format=posix --exclude='boots-*' -cf tfbvc-cache.tar tfbvc-cache
  artifacts:
    when: always
    paths: [tfbvc-artifacts]
    reports:
      junit: report.xml
